import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";

import { assetFolder, TelemetryServer } from "..";
import { FoxgloveClient } from "../../engine/live/testing/robot";
import { eventually } from "../../engine/live/testing/sources";
import { bytesOf, textOf } from "../../engine/util/bytes";

vi.setConfig({ testTimeout: 60_000 });
const EVENTS =
  "serverInfo status message advertise advertiseServices parameterValues serviceCallResponse serviceCallFailure fetchAssetResponse";

async function start(options) {
  const server = await TelemetryServer.start({ port: 0, ...options });
  onTestFinished(() => server.close());
  return server;
}

/** The npm package's client, with all that it has heard by kind. */
async function addClient(server) {
  const socket = new WebSocket(server.url, [FoxgloveClient.SUPPORTED_SUBPROTOCOL]);
  const client = new FoxgloveClient({ ws: socket });
  const heard = Object.fromEntries(EVENTS.split(" ").map((name) => [name, []]));
  for (const name of Object.keys(heard)) client.on(name, (event) => heard[name].push(event));
  await eventually(() => heard.advertiseServices.length).toBe(1);
  const call = (name, callId, request) => {
    const { id: serviceId } = heard.advertiseServices.flat().find((it) => it.name === name);
    client.sendServiceCallRequest({
      serviceId,
      callId,
      encoding: "json",
      data: Buffer.from(JSON.stringify(request)),
    });
  };
  return { socket, client, heard, call };
}
const textIn = ({ data }) => textOf(bytesOf(data));

test("sends a channel's messages, starting with the latched one", async () => {
  const server = await start();
  expect(server.url).toMatch(/^ws:\/\/127\.0\.0\.1:/);
  const channel = server.addChannel({ topic: "/a", encoding: "json", latched: true });
  channel.send(1n, Buffer.from("1"));
  const { client, heard } = await addClient(server);
  client.subscribe(heard.advertise[0][0].id);
  await eventually(() => channel.hasSubscribers).toBe(true);
  channel.send(2n, Buffer.from("2"));
  await eventually(() => heard.message.map((it) => [it.timestamp, textIn(it)])).toEqual([
    [1n, "1"],
    [2n, "2"],
  ]);
});

test("takes published messages after a bad request, and tells only that client", async () => {
  const published = [];
  const server = await start({
    onPublish: (message) => void published.push([message.topic, message.decode()]),
  });
  const [one, other] = [await addClient(server), await addClient(server)];
  one.socket.send("{");
  one.client.sendMessage(
    one.client.advertise({ topic: "/cmd", encoding: "json", schemaName: "C" }),
    Buffer.from('{"x":1}'),
  );
  await eventually(() => published).toEqual([["/cmd", { x: 1 }]]);
  server.sendStatus("info", "All");
  await eventually(() => one.heard.status.map(({ level }) => level)).toEqual([2, 0]);
  await eventually(() => other.heard.status).toMatchObject([{ message: "All" }]);
});

test("changes parameters unless the handler refuses", async () => {
  const server = await start({
    parameters: { gain: 0.5 },
    async onSetParameter(_name, value) {
      if (value < 0) throw new Error("it is negative");
    },
  });
  const { client, heard } = await addClient(server);
  client.setParameters([{ name: "gain", value: -1 }], "a");
  await eventually(() => heard.parameterValues).toMatchObject([
    { id: "a", parameters: [{ value: 0.5 }] },
  ]);
  expect(heard.status[0].message).toBe("gain was not set: it is negative");
  client.subscribeParameterUpdates(["gain"]);
  client.setParameters([{ name: "gain", value: 2 }]);
  await eventually(() => heard.parameterValues[1]?.parameters).toEqual([
    { name: "gain", value: 2, type: "float64" },
  ]);
  expect(server.parameters.get("gain")).toBe(2);
});

test("a slow call blocks no other, a throw is a failure, and calls are limited and cancelled", async () => {
  const server = await start({ mostCalls: 2 });
  const signals = [];
  server.addService({
    name: "slow",
    handler: (_request, { signal }) => new Promise(() => signals.push(signal)),
  });
  server.addService({ name: "half", handler: ({ a }) => ({ b: BigInt(a) / 2n }) });
  const { socket, heard, call } = await addClient(server);
  call("slow", 1, {});
  call("half", 2, { a: 8 });
  await eventually(() => heard.serviceCallResponse.map(textIn)).toEqual(['{"b":4}']);
  call("half", 3, { a: "x" });
  await eventually(() => heard.serviceCallFailure).toMatchObject([
    { callId: 3, message: expect.stringContaining("BigInt") },
  ]);
  call("slow", 4, {});
  call("slow", 5, {});
  await eventually(() => heard.serviceCallFailure[1]).toMatchObject({
    callId: 5,
    message: "at most 2 calls can be in flight",
  });
  socket.close();
  await eventually(() => signals.map(({ aborted }) => aborted)).toEqual([true, true]);
});

test("a client that does not read misses messages, and is told how many", async () => {
  const server = await start({ mostUnsentBytes: 1 << 20 });
  const channel = server.addChannel({ topic: "/big", encoding: "json" });
  const { socket, client, heard } = await addClient(server);
  client.subscribe(heard.advertise[0][0].id);
  await eventually(() => channel.hasSubscribers).toBe(true);
  socket.pause();
  const data = new Uint8Array(1 << 20);
  for (let index = 0; index < 200; index++) channel.send(1n, data);
  socket.resume();
  await eventually(() => heard.status.length).toBe(1);
  expect(heard.message.length).toBeLessThan(20);
  expect(heard.status[0].message).toContain(`${200 - heard.message.length} messages were dropped`);
});

test("refuses web pages that it was not given", async () => {
  const server = await start({ allowedOrigins: ["https://ours.example"] });
  const open = (origin) => once(new WebSocket(server.url, ["foxglove.sdk.v1"], { origin }), "open");
  await open("https://ours.example");
  for (const origin of ["https://other.example", "null"])
    await expect(open(origin)).rejects.toThrow("403");
});

test("serves any number of assets, from inside its folder only", async () => {
  const root = mkdtempSync(join(tmpdir(), "sightline-assets-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, "assets/my-bot"), { recursive: true });
  writeFileSync(join(root, "assets/my-bot/a b.stl"), "mesh");
  writeFileSync(join(root, "outside"), "private");
  symlinkSync(join(root, "outside"), join(root, "assets/link"));
  const { client, heard } = await addClient(
    await start({ onAsset: await assetFolder(join(root, "assets")) }),
  );
  const outside = [
    "package://../outside",
    "package://my-bot/%2e%2e/%2e%2e/outside",
    "package://link",
    `file://${root}/outside`,
  ];
  const uris = [...outside, ...Array(100).fill("package://my-bot/a%20b.stl")];
  uris.forEach((uri, id) => client.fetchAsset(uri, id));
  await eventually(() => heard.fetchAssetResponse.length).toBe(uris.length);
  const answers = heard.fetchAssetResponse.sort((a, b) => a.requestId - b.requestId);
  expect(answers.map((it) => it.error ?? textIn(it))).toEqual(
    uris.map((uri) =>
      outside.includes(uri) ? `${uri} is not in the server's asset folder` : "mesh",
    ),
  );
});

test("a time or data of the wrong kind is refused at once, not when a client subscribes", async () => {
  const channel = (await start()).addChannel({ topic: "/a", encoding: "json", latched: true });
  expect(() => channel.send(Date.now(), Buffer.from("{}"))).toThrow(/on \/a: the time is a bigint/);
  expect(() => channel.send(-1n, Buffer.from("{}"))).toThrow("0 or more, not -1");
  expect(() => channel.send(1n, "{}")).toThrow("not a Uint8Array");
});
