import fc from "fast-check";
import { expect, test, vi } from "vitest";

import { readCloud, readScan } from "./clouds";
import { EntityStore } from "./entities";
import { headerOf } from "./fields";
import { readMarkers } from "./markers";
import { readerOf } from "./packed";
import { readSceneUpdate } from "./scene-update";
import { calibrationFor, inputsOf, kindOf } from "./schemas";

const column = (packed, name) =>
  Array.from({ length: packed.count }, (_, at) =>
    readerOf(
      packed,
      packed.fields.find((field) => field.name === name),
    )(at),
  );

test.each([
  "foxglove.PointCloud",
  "foxglove_msgs/PointCloud",
  "foxglove_msgs/msg/PointCloud",
  "foxglove::PointCloud",
  "sensor_msgs/msg/PointCloud2",
  "ros.sensor_msgs.PointCloud2",
])("%s is a cloud", (name) => {
  expect(kindOf(name)).toBe("cloud");
});

test("a topic that a converter can turn into a known schema is an input", () => {
  const topics = [
    {
      name: "/objects",
      schemaName: "my/Objects",
      convertibleTo: ["my/Other", "foxglove.SceneUpdate"],
    },
  ];
  expect(inputsOf(topics)).toEqual([
    { topic: "/objects", convertTo: "foxglove.SceneUpdate", kind: "scene" },
  ]);
});

test("a camera's calibration is the nearest in its namespace", () => {
  const infos = ["/info", "/left/info", "/right/info"];
  expect(calibrationFor("/right/image/compressed", infos)).toBe("/right/info");
  expect(calibrationFor("/rear/image", infos.slice(1))).toBeUndefined();
});

test.each([
  { header: { frame_id: "/map", stamp: { sec: 2, nsec: 5e8 } } },
  { header: { frame_id: "map", stamp: { sec: 2, nanosec: 5e8 } } },
  { frameId: "map", timestamp: { seconds: 2n, nanos: 5e8 } },
])("reads a header in each spelling", (message) => {
  expect(headerOf(message)).toEqual({ frame: "map", stamp: 2.5 });
});

const XY = ["x", "y"].map((name, offset) => ({ name, offset, datatype: 1 }));
const DATA = [1, 0, 255, 0, 9, 9, 3, 0, 4, 0, 9, 9];

test("skips the padding of a cloud's rows", () => {
  const cloud = readCloud(
    { fields: XY, point_step: 2, width: 2, height: 2, row_step: 6, data: DATA },
    expect.unreachable,
  );
  expect(column(cloud, "x")).toEqual([1, -1, 3, 4]);
});

test.each([0, 2, 400])("goes by the data where a row_step of %d is impossible", (row_step) => {
  const warn = vi.fn();
  expect(
    readCloud({ fields: XY, point_step: 2, width: 2, height: 1, row_step, data: DATA }, warn).count,
  ).toBe(6);
  expect(warn).toHaveBeenCalledOnce();
});

test("Foxglove's type 1 is unsigned, and a field must fit its point", () => {
  const fields = ["x", "y"].map((name, offset) => ({ name, offset, type: 1 }));
  expect(column(readCloud({ fields, point_stride: 2, data: [255, 0] }), "x")).toEqual([255]);
  expect(() => readCloud({ fields, point_stride: 1, data: [255, 0] })).toThrow(
    '"y" at offset 1 does not fit',
  );
});

test("spreads a Foxglove scan between its two angles", () => {
  const scan = readScan({
    start_angle: 0,
    end_angle: Math.PI,
    ranges: [2, null, 3],
    intensities: [7, 8, 9],
  });
  expect([column(scan, "x"), column(scan, "intensity")]).toEqual([
    [2, -3],
    [7, 9],
  ]);
});

function idsAfter(changes) {
  const store = new EntityStore();
  for (const change of changes) store.apply(change);
  return [...store.entities.keys()];
}

test("markers are replaced and deleted by namespace and id", () => {
  const markers = [
    { ns: "a", id: 1 },
    { ns: "b", id: 1 },
    { ns: "b", id: 1 },
    { ns: "a", id: 1, action: 2 },
  ];
  expect(idsAfter(readMarkers({ markers }, 0))).toEqual(["b/1"]);
  expect(idsAfter(readMarkers({ markers: [...markers, { action: 3 }, { id: 5 }] }, 0))).toEqual([
    "/5",
  ]);
  expect(readMarkers({ lifetime: { sec: 2 } }, 10)[0].expiry).toBe(12);
});

test("a deletion spares entities that are stamped after it", () => {
  const entities = [1, 3].map((sec) => ({ id: `at ${sec}`, timestamp: { sec } }));
  const changes = [{ entities }, { deletions: [{ type: 1, timestamp: { sec: 2 } }] }].flatMap(
    (message) => readSceneUpdate(message, 4),
  );
  expect(idsAfter(changes)).toEqual(["at 3"]);
});

test("reading history backwards in any runs gives what playing it gives", () => {
  const [id, time] = [fc.constantFrom("a", "b", "c"), fc.nat(5)];
  const change = fc.oneof(
    fc.record({ id, stamp: time }),
    fc.record({ id: fc.option(id, { nil: undefined }), until: time }),
  );
  const storeOf = (changes) =>
    changes.reduce((store, each) => (store.apply(each), store), new EntityStore());
  fc.assert(
    fc.property(fc.array(fc.array(change)), (runs) => {
      const backwards = new EntityStore();
      for (const run of runs.toReversed()) backwards.addOlder(storeOf(run));
      expect(backwards.entities).toEqual(storeOf(runs.flat()).entities);
    }),
  );
});
