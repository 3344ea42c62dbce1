import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";

import { writeMcap } from "../formats/mcap/write";
import { makeMcap } from "../formats/testing/mcap";
import { decodeAll, openBytes, readAll } from "../formats/testing/recordings";
import { linkTo } from "../live/connect";
import { LiveSource } from "../live/live-source";
import { startRobot } from "../live/testing/robot";
import { eventually, idsOf, readTopic, topicsOf } from "../live/testing/sources";
import { concatBytes } from "../util/bytes";
import { rosTopic, SCHEMAS, schemasMessage, SNAPSHOT, snapshotMessage } from "./testing/ros";
import { unpackingSnapshots } from "./unpack-link";

describe("in a bag", () => {
  const SECOND = 1e9;
  const channels = [SCHEMAS.channel("/robot/schemas"), SNAPSHOT.channel("/robot/data")];
  const messages = [
    [1, 1 * SECOND, snapshotMessage("base", 7, 0.5)],
    [1, 2 * SECOND, snapshotMessage("arm", 8, 1)],
    [0, 3 * SECOND, schemasMessage("arm")],
    [1, 4 * SECOND, snapshotMessage("unknown", 9, 2)],
    [1, 5 * SECOND, snapshotMessage("arm", 10)],
    [0, 6 * SECOND, schemasMessage("arm", "base")],
    [1, 90 * SECOND, snapshotMessage("base", 11, 3)],
  ];
  const unpackedIn = async (source) =>
    (await decodeAll(source, []))
      .filter(({ topic }) => topic.startsWith("/robot/data/"))
      .map(({ topic, logTime, message }) => [topic, Number(logTime) / SECOND, message]);
  const EXPECTED = [
    ["/robot/data/base", 1, { "base/x": 0.5 }],
    ["/robot/data/arm", 2, { "arm/x": 1 }],
    ["/robot/data/arm", 5, {}],
    ["/robot/data/base", 90, { "base/x": 3 }],
  ];

  test("each channel is a topic, also where its snapshots come before its schema", async () => {
    const { source, problems } = await openBytes(
      await makeMcap(channels, messages, { chunkSize: 1 }),
    );
    expect(await unpackedIn(source)).toEqual(EXPECTED);
    expect(source.info.channels.map(({ messageCount }) => messageCount)).toEqual([2, 5, 2, 2]);
    expect(problems).toEqual([
      "/robot/data: 1 of its snapshots cannot be unpacked, being without a schema",
    ]);

    const base = idsOf(source, "/robot/data/base");
    expect((await readAll(source, { channelIds: base })).map((it) => it.publishTime)).toEqual([
      7n,
      11n,
    ]);
    const latest = async (seconds) => [
      ...(await source.latest(base, BigInt(seconds * SECOND))).publishTimes,
    ];
    expect([await latest(0.5), await latest(89), await latest(500)]).toEqual([[], [7n], [11n]]);
  });

  test("a bag without definitions reads the same", async () => {
    const bare = channels.map((it) => ({ ...it, schema: [it.schema[0], "", ""] }));
    expect(await unpackedIn((await openBytes(await makeMcap(bare, messages))).source)).toEqual(
      EXPECTED,
    );
  });

  test("a copy of the bag holds each channel once", async () => {
    const parts = [];
    const { source } = await openBytes(await makeMcap(channels, messages));
    await writeMcap(source, {}, { write: (bytes) => void parts.push(bytes) });
    expect(await unpackedIn((await openBytes(concatBytes(parts))).source)).toEqual(EXPECTED);
  });
});

test("live, snapshots wait for their schema, and are subscribed to only while in use", async () => {
  const robot = await startRobot();
  const [schemas, data] = [
    rosTopic(robot, "/r/schemas", SCHEMAS),
    rosTopic(robot, "/r/data", SNAPSHOT),
  ];
  const createSocket = (url, protocols) => new WebSocket(url, protocols);
  const source = new LiveSource("robot", unpackingSnapshots(linkTo(robot.url, { createSocket })));
  onTestFinished(() => source.close().then(robot.stop));
  await eventually(() => schemas.isSubscribed() && data.isSubscribed()).toBe(true);

  data.send(100, snapshotMessage("arm", 1, 1));
  data.send(200, snapshotMessage("base", 2, 2));
  schemas.send(300, schemasMessage("arm"));
  data.send(400, snapshotMessage("arm", 3, 3));
  schemas.send(500, schemasMessage("arm", "base"));
  await eventually(() => readTopic(source, "/r/data/base")).toEqual([{ "base/x": 2 }]);
  await eventually(() => readTopic(source, "/r/data/arm")).toEqual([
    { "arm/x": 1 },
    { "arm/x": 3 },
  ]);
  expect(topicsOf(source)).toEqual(["/r/schemas", "/r/data", "/r/data/arm", "/r/data/base"]);

  await eventually(data.isSubscribed).toBe(false);
  source.demand({}, new Set([...idsOf(source, "/r/data/base"), ...idsOf(source, "/r/schemas")]));
  await eventually(data.isSubscribed).toBe(true);
  data.send(600, snapshotMessage("base", 4, 4));
  await eventually(() => readTopic(source, "/r/data/base")).toHaveLength(2);
  expect((await readTopic(source, "/r/schemas")).map((it) => it.schemas.length)).toEqual([2]);
  expect(await readTopic(source, "/r/data")).toEqual([]);
});
