import { once } from "node:events";

import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocketServer } from "ws";

import { linkTo } from "../engine/live/connect";
import { LiveSource } from "../engine/live/live-source";
import { socketsOver } from "../engine/live/relayed-socket";
import { startRobot } from "../engine/live/testing/robot";
import { eventually, problemsOf, readTopic } from "../engine/live/testing/sources";
import { relaySockets } from "./socket-relay";

test("frames of any size cross in order, and a refusal is named", { timeout: 60_000 }, async () => {
  const robot = await startRobot();
  const topic = robot.topic("/a");
  const { port1, port2 } = new MessageChannel();
  relaySockets(port1, robot.url);
  const source = new LiveSource("robot", linkTo(robot.url, { createSocket: socketsOver(port2) }));
  onTestFinished(async () => {
    await source.close();
    port1.close();
  });
  source.demand(source, "all");
  await eventually(topic.isSubscribed).toBe(true);

  // The large one is more than may be unread, so the socket has to wait and go on again.
  const values = ["", "é", "x".repeat(40 << 20), ...Array(1000).fill("small")];
  robot.sendRaw(Buffer.of());
  for (const value of values) topic.send(1, value);
  await eventually(() => source.info.channels[0].messageCount).toBe(values.length);
  await eventually(async () =>
    (await readTopic(source, "/a")).map(({ value }) => value.length),
  ).toEqual(values.map(({ length }) => length));
  expect(problemsOf(source)).toEqual([expect.stringContaining("malformed frame")]);

  await robot.stop();
  await eventually(() => problemsOf(source).at(-1)).toContain("ECONNREFUSED");
});

test("a link that falls silent is given up", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, autoPong: false });
  await once(server, "listening");
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => {
    vi.useRealTimers();
    server.close();
    port1.close();
  });
  relaySockets(port1, `ws://127.0.0.1:${server.address().port}`);
  const socket = socketsOver(port2)("", []);
  await new Promise((resolve) => (socket.onopen = resolve));
  const closed = new Promise((resolve) => (socket.onclose = resolve));
  vi.advanceTimersByTime(12_000);
  expect(await closed).toEqual({ reason: "it has stopped answering" });
});
