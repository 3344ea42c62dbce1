import { MessageReader } from "@foxglove/rosmsg2-serialization";
import { parse } from "@foxglove/rosmsg";
import { describe, expect, onTestFinished, test, vi } from "vitest";

import { openRecording } from "../formats/open";
import { blobSource } from "../source/byte-source";
import { sleep } from "../util/async";
import { CALL_TIMEOUT_MS, PendingCalls } from "./calls";
import { recordLive } from "./record";
import { startRobot } from "./testing/robot";
import {
  connectSource,
  decodeAll,
  eventually,
  idsOf,
  problemsOf,
  readTopic,
  topicsOf,
} from "./testing/sources";

vi.setConfig({ testTimeout: 60_000 });

async function robotWith(options) {
  const robot = await startRobot(options);
  onTestFinished(() => robot.stop());
  return robot;
}

async function subscribed(name, { limits, ...options } = {}) {
  const robot = await robotWith(options);
  const topic = robot.topic(name);
  const source = await connectSource(robot.url, { limits });
  await eventually(() => topicsOf(source)).toContain(name);
  source.demand(source, idsOf(source, name));
  await eventually(topic.isSubscribed).toBe(true);
  const values = () =>
    eventually(async () => (await readTopic(source, name)).map((it) => it.value));
  return { robot, topic, source, values, control: source.controls.forHolder().robot };
}

describe("channels", () => {
  test.each(["foxglove.sdk.v1", "foxglove.websocket.v1"])(
    "come from a server of %s",
    async (protocol) => {
      const { topic, values } = await subscribed("/a", { protocol });
      topic.send(1, 7);
      await values().toEqual([7]);
    },
  );

  test("are subscribed to only while they are in use", async () => {
    const { robot, topic, source } = await subscribed("/a");
    robot.topic("/unused");
    await eventually(() => topicsOf(source)).toEqual(["/a", "/unused"]);
    expect([...robot.subscribed]).toEqual([topic.id]);
    source.demand(source, undefined);
    await eventually(() => robot.subscribed.size).toBe(0);
  });

  test("go on after a repeated advertisement, and after coming back under another id", async () => {
    const { robot, topic, values } = await subscribed("/a");
    robot.sendRaw({ op: "advertise", channels: [{ id: topic.id, ...topic.wire }] });
    topic.send(1, 1);
    robot.server.removeChannel(topic.id);
    const again = robot.topic("/a");
    await eventually(again.isSubscribed).toBe(true);
    again.send(2, 2);
    await values().toEqual([1, 2]);
  });

  test("lose nothing of a burst, even where times tie or cross", async () => {
    const { topic, values } = await subscribed("/a");
    const sent = Array.from({ length: 3000 }, (_, index) => index);
    for (const value of sent) {
      topic.send(10 + (value % 7) / 1000, value);
      if (value % 1000 === 0) await sleep(40);
    }
    await values().toEqual(sent);
  });
});

test("malformed frames and statuses are problems, and the connection stays", async () => {
  const { robot, topic, source, values } = await subscribed("/a");
  for (const frame of [
    "{",
    "null",
    Buffer.of(),
    Buffer.of(1, 2),
    Buffer.of(99),
    { op: "advertise" },
  ])
    robot.sendRaw(frame);
  robot.sendRaw({ op: "advertise", channels: [{ id: 8 }, { id: 9, ...topic.wire, topic: "/b" }] });
  for (let time = 0; time < 3; time++)
    robot.server.sendStatus({ level: 1, message: "Hot", id: "heat" });
  topic.send(1, 1);
  await values().toEqual([1]);
  expect(topicsOf(source)).toEqual(["/a", "/b"]);
  expect(problemsOf(source)).toEqual([
    expect.stringContaining("malformed frame"),
    expect.stringContaining("malformed channel"),
    "The server says: Hot",
  ]);
  robot.server.removeStatus(["heat"]);
  await eventually(() => problemsOf(source).length).toBe(2);
});

describe("the buffer", () => {
  test("starts again when the sender does", async () => {
    const { topic, values } = await subscribed("/tf");
    topic.send(100, 1);
    await values().toEqual([1]);
    // Until then, an old time could be a latched message.
    await sleep(1100);
    topic.send(5, 2);
    await values().toEqual([2]);
  });

  test("starts again when the server's time goes back, and keeps what is latched", async () => {
    const { robot, topic, source, values } = await subscribed("/tf_static", {
      capabilities: ["time"],
    });
    robot.server.broadcastTime(100_000_000_000n);
    topic.send(100, 1);
    robot.server.broadcastTime(5_000_000_000n);
    await eventually(() => source.run === 1 && source.span.end).toBe(5_000_000_000n);
    await values().toEqual([1]);
  });

  test.each([
    ["first", [1, 2]],
    ["another", [2]],
  ])(
    "after reconnecting to session %s holds %j, with all restored",
    async (sessionId, expected) => {
      const { robot, topic, source, values, control } = await subscribed("/a");
      await control.advertise("/cmd", "Command");
      topic.send(1, 1);
      await values().toEqual([1]);
      await robot.stop();
      await eventually(() => source.state.connection).toBe("reconnecting");
      await expect(control.publish("/cmd", {})).rejects.toThrow("not connected");

      const next = await robotWith({ port: robot.port, sessionId });
      const again = next.topic("/a");
      await eventually(again.isSubscribed).toBe(true);
      again.send(2, 2);
      await values().toEqual(expected);
      await eventually(() => next.heard).toEqual([["advertise", "/cmd"]]);
      expect(problemsOf(source)).toEqual([]);
    },
  );

  test("lets go of old messages, but not of any static transform", async () => {
    const limits = { duration: 10_000_000_000n, bytes: 1 << 20 };
    const { robot, topic, source } = await subscribed("/tf_static", { limits });
    const fast = robot.topic("/fast");
    source.demand(source, "all");
    await eventually(fast.isSubscribed).toBe(true);
    for (const value of [1, 2, 1]) topic.send(1, value);
    for (const seconds of [2, 4, 30, 31]) {
      fast.send(seconds, seconds);
      await eventually(() => source.span.end).toBe(BigInt(seconds * 1e9));
    }
    expect(source.span.start).toBe(29_999_999_999n);
    expect(await readTopic(source, "/fast")).toEqual([{ value: 4 }, { value: 30 }, { value: 31 }]);
    const latest = await source.latest(idsOf(source, "/tf_static"), source.span.end);
    expect(decodeAll(source, latest)).toEqual([{ value: 1 }, { value: 2 }]);
  });
});

describe("services", () => {
  const ROS2 = { supportedEncodings: ["cdr"] };
  const cdr = (...bytes) => Uint8Array.of(0, 1, 0, 0, ...bytes);
  const legacy = (requestSchema) => ({
    name: "/s",
    type: "pkg/srv/S",
    requestSchema,
    responseSchema: "uint8 out",
  });
  async function withService() {
    const connected = await subscribed("/a", ROS2);
    const { server } = connected.robot;
    const calls = [];
    server.on("serviceCallRequest", (call, client) =>
      calls.push({
        ...call,
        answer: (out) => server.sendServiceCallResponse({ ...call, data: cdr(out) }, client),
      }),
    );
    const id = server.addService(legacy("uint8 in"));
    await eventually(() => connected.source.state.services.length).toBe(2);
    return { ...connected, server, calls, id };
  }

  test("match answers that come out of order", async () => {
    const { control, calls } = await withService();
    const answers = Promise.all([1, 2].map((value) => control.callService("/s", { in: value })));
    await eventually(() => calls.length).toBe(2);
    for (const call of calls.toReversed()) call.answer(call.data[4] * 10);
    expect(await answers).toEqual([{ out: 10 }, { out: 20 }]);
  });

  test("reject with the reason, and come back with another type", async () => {
    const { robot, server, source, control, calls, id } = await withService();
    await expect(control.callService("/none", {})).rejects.toThrow("no such service");
    await expect(control.callService("/s", { in: 256 })).rejects.toThrow(
      "in must be a whole number from 0 to 255",
    );
    const withdrawn = expect(control.callService("/s", {})).rejects.toThrow("withdrew");
    await eventually(() => calls.length).toBe(1);
    server.removeService(id);
    await withdrawn;

    server.addService(legacy("bool flag"));
    await eventually(() => source.state.services.length).toBe(2);
    const dropped = expect(control.callService("/s", { flag: true })).rejects.toThrow(
      "connection was lost",
    );
    await eventually(() => calls[1] && [...calls[1].data]).toEqual([...cdr(1)]);
    await robot.stop();
    await dropped;
  });

  test("time out", async () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const call = expect(new PendingCalls().start(undefined, () => {})).rejects.toThrow(
      "no answer within 30 s",
    );
    vi.advanceTimersByTime(CALL_TIMEOUT_MS);
    await call;
  });
});

test("publishes CDR from bundled definitions and from datatypes", async () => {
  const { robot, control } = await subscribed("/a", { supportedEncodings: ["cdr"] });
  const advertised = [];
  robot.server.on("advertise", ({ schema }) => advertised.push(schema));
  const definitions = [{ name: "at", type: "geometry_msgs/Point", isComplex: true }];
  await control.advertise("/cmd", "geometry_msgs/msg/Twist");
  await control.advertise("/own", "my/Own", { datatypes: new Map([["my/Own", { definitions }]]) });
  await control.publish("/cmd", { linear: { x: 2 } });
  await control.publish("/own", { at: { z: 3 } });
  await eventually(() => robot.heard.length).toBe(4);
  const read = (at) =>
    new MessageReader(parse(advertised[at], { ros2: true })).readMessage(
      robot.heard[2 + at][2].slice(),
    );
  expect(read(0)).toEqual({ linear: { x: 2, y: 0, z: 0 }, angular: { x: 0, y: 0, z: 0 } });
  expect(read(1)).toEqual({ at: { x: 0, y: 0, z: 3 } });
  await expect(control.advertise("/x", "no/Such")).rejects.toThrow(
    "definition of no/Such is not known",
  );
});

test("parameters keep their digits and their type tags", async () => {
  const { robot, source, control } = await subscribed("/a");
  await eventually(() => source.state.parameters?.get("/gain")).toBe(2);
  robot.sendRaw(`{"op":"parameterValues","parameters":[{"name":"/id","value":9007199254740993},
    {"name":"/key","value":"AQI=","type":"byte_array"},{"name":"/k","value":[1,2],"type":"float64_array"}]}`);
  await eventually(() => source.state.parameters.get("/id")).toBe(9007199254740993n);
  expect(source.state.parameters.get("/key")).toEqual(Uint8Array.of(1, 2));
  await control.setParameter("/k", [3, 4]);
  await eventually(() => robot.heard).toEqual([
    ["set", { name: "/k", value: [3, 4], type: "float64_array" }],
  ]);
});

test("assets are fetched once, and fail with the server's words", async () => {
  const { robot, source } = await subscribed("/a");
  const asked = [];
  robot.server.on("fetchAsset", ({ uri, requestId }, client) => {
    asked.push(uri);
    const result = uri.endsWith("a.stl")
      ? { status: 0, data: Buffer.of(5) }
      : { status: 1, error: "Not installed" };
    robot.server.sendFetchAssetResponse({ op: 4, requestId, ...result }, client);
  });
  for (let time = 0; time < 2; time++)
    expect([...(await source.fetchAsset("package://my-bot/a.stl")).data]).toEqual([5]);
  await expect(source.fetchAsset("package://my-bot/b.stl")).rejects.toThrow("Not installed");
  expect(asked).toHaveLength(2);
});

test("a recording has what was latched before it, and topics that came during it", async () => {
  const { robot, topic, source, values } = await subscribed("/tf_static");
  topic.send(1, 1);
  await values().toEqual([1]);
  const [stop, parts] = [new AbortController(), []];
  const recorded = recordLive(source, stop, { write: (bytes) => void parts.push(bytes) });
  const late = robot.topic("/late");
  await eventually(late.isSubscribed).toBe(true);
  late.send(2, 2);
  await eventually(() => readTopic(source, "/late")).toHaveLength(1);
  stop.abort();
  expect(await recorded).toBe(2);
  const file = await openRecording([blobSource(new Blob(parts), "a.mcap")], {
    report: expect.unreachable,
  });
  expect(await readTopic(file, "/tf_static")).toEqual([{ value: 1 }]);
  expect(await readTopic(file, "/late")).toEqual([{ value: 2 }]);
});
