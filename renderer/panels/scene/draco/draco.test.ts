import { readFileSync } from "node:fs";

import draco3d from "draco3d";
import { describe, expect, test } from "vitest";

import { encodeDraco } from "../../../../bench/workloads/draco";
import { corpusPath, skipCorpus } from "../../../../test/helpers/corpus";
import { recordAt } from "../drawing/coloring";
import { decodeDraco } from "./decode";
import { DracoQueue } from "./queue";

const draco = await draco3d.createDecoderModule();
const near = (value) => expect.closeTo(value, 1);

test("names attributes by their metadata, or else by number", () => {
  const named = { speed: Float32Array.of(1, 2, 3, 4), "": Float32Array.of(5, 6) };
  const cloud = decodeDraco(draco, encodeDraco(Float32Array.of(1, 2, 3, -4, -5, -6), named));
  expect([recordAt(cloud, 0), recordAt(cloud, 1)]).toContainEqual({
    x: near(-4),
    y: near(-5),
    z: near(-6),
    speed_x: near(3),
    speed_y: near(4),
    attribute_2: near(6),
  });
});

test("refuses a cloud without positions, and other data", () => {
  // The encoder insists on positions, so their type is changed to GENERIC afterwards.
  const generic = encodeDraco(Float32Array.of(1, 2, 3, 4, 5, 6), {}).with(17, 4);
  expect(() => decodeDraco(draco, generic)).toThrow("no POSITION");
  expect(() => decodeDraco(draco, new Uint8Array(3))).toThrow("not in the Draco format");
});

test("frees its wasm memory, also after an error", () => {
  const data = encodeDraco(
    Float32Array.from({ length: 90_000 }, (_, at) => Math.sin(at)),
    {},
  );
  decodeDraco(draco, data);
  const size = draco.HEAPU8.length;
  for (let round = 0; round < 60; round++) {
    decodeDraco(draco, data);
    expect(() => decodeDraco(draco, data.subarray(0, 5000))).toThrow("corrupt");
  }
  expect(draco.HEAPU8.length).toBe(size);
});

test.each([
  [1, [0, 5]],
  [3, [0, 3, 4, 5]],
])("with room for %d, decodes only %j", async (room, kept) => {
  const queue = new DracoQueue({ call: { decode: async ([number]) => number } });
  const decoded = await Promise.all(
    [0, 1, 2, 3, 4, 5].map((number) => queue.decode({ format: "draco", data: [number] }, room)),
  );
  expect(decoded.filter((each) => each !== undefined)).toEqual(kept);
});

describe.skipIf(skipCorpus)("Google's test files", () => {
  const decodeFile = (name) => decodeDraco(draco, readFileSync(corpusPath("draco", name)));

  test.each(["pc_color.drc", "pc_kd_color.drc"])("%s has positions and colours", (name) => {
    const cloud = decodeFile(name);
    expect(cloud.fields.map((field) => `${field.name} ${field.type}`)).toEqual(
      expect.arrayContaining(["z Float32", "red Uint8", "blue Uint8"]),
    );
    // The count follows the 11 bytes of the header.
    expect(cloud.count).toBe(readFileSync(corpusPath("draco", name)).readUInt32LE(11));
  });

  test("cube_pc.drc has the eight corners of a cube", () => {
    const cloud = decodeFile("cube_pc.drc");
    const corners = Array.from({ length: cloud.count }, (_, at) => recordAt(cloud, at)).map(
      ({ x, y, z }) => [x, y, z].map(Math.round).join(""),
    );
    expect([...new Set(corners)].sort()).toEqual([
      "000",
      "001",
      "010",
      "011",
      "100",
      "101",
      "110",
      "111",
    ]);
  });

  test.each(["car.drc", "cube_att.drc"])("%s is refused as a mesh", (name) => {
    expect(() => decodeFile(name)).toThrow("a mesh");
  });
});
