import { writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";

import { beforeAll, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";

import { protobufDecoder } from "../../engine/data-tamer/testing/protobuf";
import {
  GEO_PATH,
  geoPathMessage,
  NAV_SAT_FIX,
  ROSOUT,
  rosTopic,
  SCHEMAS,
  schemasMessage,
  SNAPSHOT,
  snapshotMessage,
} from "../../engine/data-tamer/testing/ros";
import { temporaryFolder } from "../../engine/formats/testing/recordings";
import { FoxgloveClient, startRobot } from "../../engine/live/testing/robot";
import { eventually } from "../../engine/live/testing/sources";
import { bytesOf } from "../../engine/util/bytes";
import { jsonOf, mcapsIn, readIndexed } from "../../telemetry/testing/files";
import { builtLibrary, startSightline } from "../../telemetry/testing/processes";
import { sightline } from "../testing/run";

beforeAll(builtLibrary);

async function rosRobot() {
  const robot = await startRobot();
  onTestFinished(robot.stop);
  const topics = {
    schemas: rosTopic(robot, "/dt/schemas", SCHEMAS),
    data: rosTopic(robot, "/elsewhere/snapshots", SNAPSHOT),
    gps: rosTopic(robot, "/gps/fix", NAV_SAT_FIX),
    path: rosTopic(robot, "/plan", GEO_PATH),
    log: rosTopic(robot, "/rosout", ROSOUT),
  };
  const whenSubscribed = () =>
    eventually(() => Object.values(topics).every((it) => it.isSubscribed())).toBe(true);
  return { ...topics, url: robot.url, whenSubscribed };
}

/** Foxglove's client, subscribed to all. `heard` has `[time, message]` by topic. */
function watch(url) {
  const client = new FoxgloveClient({
    ws: new WebSocket(url, [FoxgloveClient.SUPPORTED_SUBPROTOCOL]),
  });
  const [channels, receivers, heard] = [new Map(), new Map(), {}];
  onTestFinished(() => client.close());
  client.on("error", () => undefined);
  client.on("unadvertise", (ids) => ids.forEach((id) => channels.delete(id)));
  client.on("advertise", (added) => {
    for (const { id, topic, encoding, schemaName: name, schema } of added) {
      const decode =
        encoding === "json"
          ? jsonOf
          : protobufDecoder({ name, data: Buffer.from(schema, "base64") });
      channels.set(id, [topic, name]);
      receivers.set(client.subscribe(id), (time, data) =>
        (heard[topic] ??= []).push([time, decode(data)]),
      );
    }
  });
  client.on("message", (it) => receivers.get(it.subscriptionId)(it.timestamp, bytesOf(it.data)));
  return { heard, offered: () => Object.fromEntries(channels.values()) };
}

const fixAt = (latitude, status = 0) =>
  NAV_SAT_FIX.encode({
    header: { stamp: { sec: 1, nanosec: 2 }, frame_id: "gps" },
    status: { status },
    latitude,
    longitude: 8,
    altitude: NaN,
    position_covariance: [1, 0, 0, 0, 2, 0, 0, 0, 3],
    position_covariance_type: 2,
  });

test("serves snapshots, fixes, paths and the log to Foxglove's client", async () => {
  const robot = await rosRobot();
  const relay = startSightline(["relay", robot.url, "--port", "0"], { cwd: temporaryFolder() });
  const { heard, offered } = watch(await relay.url());
  await robot.whenSubscribed();
  await eventually(offered).toHaveProperty("/rosout");
  robot.data.send(100, snapshotMessage("arm", 11, 1.5));
  robot.schemas.send(101, schemasMessage("arm"));
  for (const values of [[1, 2], [3, 4], [], [2.5]])
    robot.data.send(102, snapshotMessage("arm", 12, ...values));
  robot.gps.send(103, fixAt(0, -1));
  robot.gps.send(104, fixAt(47));
  robot.path.send(105, geoPathMessage([47, 8], [47.1, 8.1], [47.2, 8.3]));
  robot.log.send(106, ROSOUT.encode({ level: 40, msg: "stalled" }));

  await eventually(() => heard.arm).toEqual([
    [11n, { arm__x: 1.5 }],
    [12n, {}],
    [12n, { arm__x: 2.5 }],
  ]);
  await eventually(() => Object.keys(heard)).toHaveLength(4);
  expect(offered()).toEqual({
    "/data_tamer/rotate_dir": "data_tamer_tools/msg/LogDir",
    "/locations/gps/fix": "foxglove.LocationFix",
    "/geojson/plan": "foxglove.GeoJSON",
    "/rosout": "foxglove.Log",
    arm: "dtfg.rt.Snap_9223372036854775809",
  });
  expect(heard["/locations/gps/fix"]).toEqual([
    [
      104n,
      {
        timestamp: { sec: 1, nsec: 2 },
        frame_id: "gps",
        latitude: 47,
        longitude: 8,
        altitude: 0,
        position_covariance: [1, 0, 0, 0, 2, 0, 0, 0, 3],
        position_covariance_type: 2,
      },
    ],
  ]);
  const { features } = JSON.parse(heard["/geojson/plan"][0][1].geojson);
  expect(
    features.map(({ properties, geometry }) => [
      properties.name,
      geometry.type,
      geometry.coordinates.flat().join(),
    ]),
  ).toEqual([
    ["/plan", "LineString", "8,47,5,8.1,47.1,5,8.3,47.2,5"],
    ["start", "Point", "8,47,5"],
    ["goal", "Point", "8.3,47.2,5"],
  ]);
  expect(features[0].properties.style.color).toMatch(/^#[\da-f]{6}$/);
  expect(heard["/rosout"][0][1]).toMatchObject({
    level: 4,
    message: "stalled",
    timestamp: { sec: 0, nsec: 106 },
  });
  expect(await relay.stop()).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("2 messages were skipped in all"),
  });
});

test("idle channels close, and return with their schema and first message", async () => {
  const robot = await rosRobot();
  const times = ["--ttl", "0.5", "--gps-ttl", "0.5", "--ttl-check", "0.05"];
  const names = ["--prefix", "/dt", "--location-prefix", "/at/", "--no-coordinator", "--json"];
  const relay = startSightline(["relay", robot.url, "--port", "0", ...times, ...names]);
  const { heard, offered } = watch(await relay.url());
  await robot.whenSubscribed();
  robot.schemas.send(1, schemasMessage("arm"));
  robot.data.send(2, snapshotMessage("arm", 2, 1));
  await eventually(() => heard["/dt/arm"]).toHaveLength(1);
  await eventually(() => Object.keys(offered())).toEqual(["/geojson/plan", "/rosout"]);
  robot.data.send(3, snapshotMessage("arm", 3, 2));
  robot.gps.send(4, fixAt(47));
  await eventually(() => heard["/dt/arm"]).toEqual([
    [2n, { "arm/x": 1 }],
    [3n, { "arm/x": 2 }],
  ]);
  await eventually(() => heard["/at/gps/fix"]).toHaveLength(1);
});

test("launch starts relay, log recorder and coordinator from one file", async () => {
  const [robot, folder] = [await rosRobot(), temporaryFolder()];
  const file = join(folder, "robot.yaml");
  const text = `\uFEFFsource: ${robot.url}\nlog-root: logs\nrelay:\n  port: 0\n  record: true\n  timestamp: false\nlogs:\n  output-base: log\n  timestamp: false\n`;
  writeFileSync(file, text.replaceAll("\n", "\r\n"));
  const launched = startSightline(["launch", file]);
  const url = await launched.url();
  const { heard, offered } = watch(url);
  await robot.whenSubscribed();
  await eventually(offered).toHaveProperty("/rosout");
  async function send(n) {
    robot.log.send(n, ROSOUT.encode({ level: 20, msg: "moving" }));
    robot.gps.send(n, fixAt(n));
    await eventually(() => heard["/locations/gps/fix"]).toHaveLength(n);
  }
  await send(1);
  expect(await sightline(["rotate", "../out", "--url", url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("outside the log root"),
  });
  await send(2);
  expect((await sightline(["rotate", "second", "--url", url])).code).toBe(0);
  await send(3);
  expect(await launched.stop("SIGTERM")).toMatchObject({ code: 0, stderr: "" });

  const contents = {};
  for (const path of mcapsIn(folder))
    contents[relative(folder, path)] = (await readIndexed(path)).messages.map(
      (it) => `${it.schema.name} ${it.sequence}`,
    );
  expect(contents).toEqual({
    "logs/locations.mcap": ["foxglove.LocationFix 1", "foxglove.LocationFix 2"],
    "logs/log.mcap": ["foxglove.Log 1", "foxglove.Log 2"],
    "logs/second/locations.mcap": ["foxglove.LocationFix 3"],
    "logs/second/log.mcap": ["foxglove.Log 3"],
  });
});

test("a launch whose second recorder cannot start leaves no file of the first", async () => {
  const [robot, folder] = [await rosRobot(), temporaryFolder()];
  const [file, taken] = [join(folder, "robot.yaml"), join(folder, "rosout.mcap")];
  const relay = "{port: 0, record: true, timestamp: false}";
  writeFileSync(
    file,
    `source: ${robot.url}\nlog-root: .\nrelay: ${relay}\nlogs: {timestamp: false}`,
  );
  writeFileSync(taken, "");
  const { code, stdout, stderr } = await sightline(["launch", file]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(taken)]);
  expect(stdout).toBe(`Recording to ${join(folder, "locations.mcap")}\n`);
  expect(mcapsIn(folder)).toEqual([taken]);
});

test.each([
  ["relay: {}", "expected string, received undefined at source"],
  ["source: ws://127.0.0.1:1\nrelay: {jsn: true}", "relay has no option jsn"],
  ["source: ws://127.0.0.1:1\nrelay: {ttl: soon}", "number of seconds"],
  ["source: [", "line 1"],
])("launch refuses %j", async (text, cause) => {
  const file = join(temporaryFolder(), "bad.yaml");
  writeFileSync(file, text);
  const { code, stderr } = await sightline(["launch", file]);
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(`^sightline: Cannot launch .*${basename(file)}: .*${cause}.*\n$`),
  ]);
});

test.each([
  ["127.0.0.1", "127.0.0.1"],
  ["127.0.0.1", "0.0.0.0"],
  ["127.0.0.1", "localhost"],
  ["localhost", "::"],
  ["[::1]", "::1"],
])("the port of a source at %s is refused with --host %s", async (source, host) => {
  const robot = await startRobot();
  onTestFinished(robot.stop);
  const port = String(robot.port);
  const result = await sightline([
    "relay",
    `ws://${source}:${port}`,
    "--host",
    host,
    "--port",
    port,
  ]);
  expect([result.code, result.stderr]).toEqual([2, expect.stringContaining(`port ${port} itself`)]);
});
