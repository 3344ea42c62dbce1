import { randomBytes } from "node:crypto";
import { setTimeout } from "node:timers/promises";

import { expect, test } from "vitest";

import { httpSource } from "./http-source";
import { serve } from "./testing/server";

const BYTES = randomBytes(2 << 20);
const QUICKLY = [1, 1];

test("reads by ranges, through errors and dropped connections", async () => {
  let requests = 0;
  const url = await serve(BYTES, (response) => {
    if (++requests === 2) return response.writeHead(503).end();
    if (requests !== 3) return false;
    response.writeHead(206, { "content-length": 100 }).write("cut", () => response.destroy());
    return true;
  });
  const file = await httpSource(url, QUICKLY);
  expect(file).toMatchObject({ name: "my run.mcap", size: BYTES.length });
  expect(BYTES.subarray(5, 105).equals(await file.read(5, 100))).toBe(true);
  expect(requests).toBe(4);
});

test.each([
  [200, "the server does not support Range requests", 1],
  [404, "the server answered 404 Not Found", 1],
  [500, "the request failed 3 times: the server answered 500", 3],
])("status %i is explained, without the URL's secret", async (status, cause, tries) => {
  let requests = 0;
  const url = await serve(BYTES, (response) => ++requests && response.writeHead(status).end(BYTES));
  await expect(httpSource(url, QUICKLY)).rejects.toThrow(`run.mcap: ${cause}`);
  expect(requests).toBe(tries);
});

test("a file that is replaced on the server is not mixed with the old one", async () => {
  let version = 0;
  const file = await httpSource(
    await serve(BYTES, (response) => void response.setHeader("etag", version++)),
  );
  await expect(file.read(0, 10)).rejects.toThrow("has changed on the server");
});

test("playback's reads outrank a bulk read", async () => {
  const URGENT = 2_000_000;
  const events = [];
  let urgent;
  const url = await serve(BYTES, async (_response, start, end) => {
    if (end === 0) return;
    events.push(start === URGENT ? "urgent asked" : "bulk asked");
    urgent ??= file.read(URGENT, 10);
    if (start !== URGENT) return;
    await setTimeout(150);
    events.push("urgent answered");
  });
  const file = await httpSource(url);
  const bulk = await file.read(0, 1 << 20, { bulk: true });
  expect(BYTES.subarray(0, 1 << 20).equals(bulk)).toBe(true);
  expect(events.slice(0, 4)).toEqual([
    "bulk asked",
    "urgent asked",
    "urgent answered",
    "bulk asked",
  ]);
});
