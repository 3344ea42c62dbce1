import { expect, test } from "vitest";

import { decodeAll, openBytes } from "../testing/recordings";
import { makeBag, times } from "../testing/writers";

const expected = (count) =>
  times(count, (n) => ({
    topic: n % 2 ? "/b" : "/a",
    logTime: 100_000_000_000n + BigInt(n),
    message: { data: n },
  }));

test.each(["none", "lz4", "bz2"])("a %s bag reads in full", async (compression) => {
  const { source, problems } = await openBytes(makeBag(compression, 100));
  expect(await decodeAll(source, problems)).toEqual(expected(100));
  expect(source.info).toMatchObject({
    profile: "ros1",
    channels: [{ messageCount: 50 }, { messageCount: 50 }],
  });
  expect(problems).toEqual([]);
});

test("a bag whose recorder died keeps even the messages of its open chunk", async () => {
  const { source, problems } = await openBytes(makeBag("none", 100, "die"));
  expect(await decodeAll(source, problems)).toEqual(expected(100));
  expect(problems).toEqual([expect.stringContaining("never closed")]);
});

test.each(["lz4", "bz2"])("with %s, it keeps its finished chunks", async (compression) => {
  const { source, problems } = await openBytes(makeBag(compression, 100, "die"));
  const messages = await decodeAll(source, problems);
  expect(messages.length).toBeGreaterThan(85);
  expect(messages).toEqual(expected(messages.length));
});

test("an older version is refused by name", async () => {
  await expect(openBytes("#ROSRECORD V1.2\n")).rejects.toThrow("only version 2.0");
});
