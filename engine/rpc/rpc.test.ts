import { expect, onTestFinished, test, vi } from "vitest";
import * as z from "zod";

import { guardWith } from "./guard";
import { connect, ConnectionClosed, moving } from "./rpc";

function serve(api, options) {
  const { port1, port2 } = new MessageChannel();
  const [server, client] = [connect(port1, api, options), connect(port2, {})];
  onTestFinished(() => [server, client].forEach((end) => end.close()));
  return { ...client, port: port2 };
}

test("calls are answered out of order, with results or reasons", async () => {
  let release;
  const { call } = serve({
    slow: () => new Promise((resolve) => (release = resolve)),
    fail: () => Promise.reject(new Error("why")),
  });
  const slow = call.slow();
  await expect(call.fail()).rejects.toThrow("why");
  release(7);
  expect(await slow).toBe(7);
});

test("only own methods with fitting arguments are served, whatever else arrives", async () => {
  const onError = vi.fn();
  const guard = guardWith({ double: z.tuple([z.number()]) });
  const { call, tell, port } = serve(
    { double: (x) => x * 2, unlisted: () => 1 },
    { guard, onError },
  );
  for (const junk of [null, 5, "text", { id: 99 }, { method: "double" }]) port.postMessage(junk);
  tell.double();
  await expect(call.constructor()).rejects.toThrow("There is no method constructor");
  await expect(call.unlisted()).rejects.toThrow("unlisted was refused: it is not allowed");
  await expect(call.double("2")).rejects.toThrow(/double was refused: .*expected number/);
  expect(await call.double(2)).toBe(4);
  expect(onError).toHaveBeenCalledOnce();
});

test("marked buffers are moved, and closing rejects what is in flight", async () => {
  const { call, close } = serve({
    size: (bytes) => bytes.length,
    never: () => new Promise(() => {}),
  });
  const bytes = new Uint8Array(8);
  expect([await call.size(moving(bytes, bytes.buffer)), bytes.length]).toEqual([8, 0]);
  const waiting = call.never();
  close();
  await expect(waiting).rejects.toBeInstanceOf(ConnectionClosed);
  await expect(call.size(bytes)).rejects.toBeInstanceOf(ConnectionClosed);
});
