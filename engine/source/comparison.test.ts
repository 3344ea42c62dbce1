import fc from "fast-check";
import { expect, test } from "vitest";

import { batchOf, messagesOf } from "./batch";
import { BlockSource } from "./block-source";
import { compareSources } from "./comparison";

function sourceOf(topic, times) {
  const file = { name: "memory", size: 0, read: async () => new Uint8Array() };
  const blocks = [];
  for (let first = 0; first < times.length; first += 3) {
    const messages = times.slice(first, first + 3).map((logTime, at) => ({
      channelId: 0,
      logTime,
      sequence: first + at,
      data: new Uint8Array(),
    }));
    blocks.push({
      file,
      offset: 0,
      length: 0,
      start: messages[0].logTime,
      end: messages.at(-1).logTime,
      unpack: () => batchOf(messages),
    });
  }
  const inner = new BlockSource(blocks, () => {});
  const info = { channels: [{ id: 0, topic }], span: { start: times[0], end: times.at(-1) } };
  return {
    info,
    read: (query) => inner.read(query),
    latest: (ids, time) => inner.latest(ids, time),
  };
}

const rows = (batch) =>
  [...messagesOf(batch)].map(({ logTime, channelId, sequence }) => [logTime, channelId, sequence]);
const rising = (from) =>
  fc
    .array(fc.bigInt(0n, 20n), { minLength: 1, maxLength: 20 })
    .map((all) => all.map((it) => it + from).sort((a, b) => Number(a - b)));

test("two recordings read as one, aligned by start plus an offset", async () => {
  await fc.assert(
    fc.asyncProperty(
      rising(100n),
      rising(9000n),
      fc.bigInt(-25n, 25n),
      fc.bigInt(90n, 130n),
      async (own, other, offset, start) => {
        const source = compareSources(
          sourceOf("/imu", own),
          sourceOf("imu", other),
          "second",
          offset,
        );
        const moved = other.map((time) => time - other[0] + own[0] + offset);
        const all = [own, moved]
          .flatMap((times, id) => times.map((time, at) => [time, id, at]))
          .sort((a, b) => Number(a[0] - b[0]));
        const channelIds = new Set([0, 1]);
        const read = [];
        for await (const batch of source.read({ channelIds, start })) read.push(...rows(batch));

        expect(read).toEqual(all.filter(([time]) => time >= start));
        expect(rows(await source.latest(channelIds, start))).toEqual(
          all.filter((row) => row === all.findLast(([time, id]) => id === row[1] && time <= start)),
        );
        expect(source.info.span).toEqual({ start: all[0][0], end: all.at(-1)[0] });
        expect(source.info.channels.map(({ topic }) => topic)).toEqual(["/imu", "/b/imu"]);
      },
    ),
  );
});

test("the prefix avoids the first recording's own topics", () => {
  expect(
    compareSources(sourceOf("/b/imu", [0n]), sourceOf("/imu", [0n]), "second", 0n).info.channels[1]
      .topic,
  ).toBe("/bb/imu");
});
