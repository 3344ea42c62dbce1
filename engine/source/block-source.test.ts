import fc from "fast-check";
import { expect, test } from "vitest";

import { batchOf, messagesOf, packBatches, payloadAt, sliceByTime, sortByTime } from "./batch";
import { BlockSource } from "./block-source";
import { blobSource } from "./byte-source";
import { compareRuns, mergeRuns } from "./merge";
import { ReadAhead } from "./read-ahead";

const RUNS = { seed: 2, numRuns: 500 };
const file = blobSource(new Blob([]), "file");
const time = fc.bigInt({ min: 0n, max: 12n });
const ids = fc.uniqueArray(fc.nat(3)).map((list) => new Set(list));

/** Groups of messages with many equal times. `sequence` numbers them as they were written. */
const groups = fc
  .array(
    fc.array(fc.record({ channelId: fc.nat(2), logTime: time, data: fc.uint8Array() }), {
      minLength: 1,
    }),
  )
  .map((all) => {
    let sequence = 0;
    return all.map((group) =>
      group.map((each) => ({ ...each, publishTime: 0n, sequence: sequence++ })),
    );
  });
const byTime = (messages) => messages.toSorted((a, b) => Number(a.logTime - b.logTime));

function blocksOf(all, listsChannels) {
  return all.map((group) => ({
    file,
    offset: 0,
    length: 0,
    start: byTime(group)[0].logTime,
    end: byTime(group).at(-1).logTime,
    channelIds: listsChannels ? [...new Set(group.map(({ channelId }) => channelId))] : undefined,
    unpack: () => batchOf(group),
  }));
}

async function collect(batches) {
  const messages = [];
  for await (const batch of batches) {
    expect(batch.count).toBeGreaterThan(0);
    messages.push(...messagesOf(batch));
  }
  return messages;
}

test("reads what a stable sort of all messages gives", async () => {
  const sorts = fc.asyncProperty(
    groups,
    fc.boolean(),
    ids,
    time,
    time,
    async (all, listed, channelIds, start, end) => {
      const source = new BlockSource(blocksOf(all, listed), expect.unreachable);
      const expected = byTime(all.flat()).filter(
        ({ channelId, logTime }) => channelIds.has(channelId) && logTime >= start && logTime <= end,
      );
      expect(await collect(source.read({ channelIds, start, end }))).toEqual(expected);
      expect(await collect(source.read({ channelIds, start, end }))).toEqual(expected);
    },
  );
  await fc.assert(sorts, RUNS);
});

test("the latest message of a channel is the last that reading up to then gives", async () => {
  const finds = fc.asyncProperty(
    groups,
    fc.boolean(),
    ids,
    time,
    async (all, listed, channelIds, end) => {
      const source = new BlockSource(blocksOf(all, listed), expect.unreachable);
      const before = byTime(all.flat()).filter(
        (each) => channelIds.has(each.channelId) && each.logTime <= end,
      );
      const expected = before.filter(
        (each) => each === before.findLast((other) => other.channelId === each.channelId),
      );
      expect([...messagesOf(await source.latest(channelIds, end))]).toEqual(expected);
    },
  );
  await fc.assert(finds, RUNS);
});

test("overlapping runs that exceed the budget are loaded again, and the order holds", async () => {
  let reloads = 0;
  const merges = fc.asyncProperty(groups, fc.nat(1500), async (all, budget) => {
    const runs = blocksOf(all).map(({ start, unpack }, rank) => ({
      start,
      rank,
      async load(from) {
        if (from > start) reloads++;
        return sliceByTime(sortByTime(unpack()), from, 99n);
      },
    }));
    expect(await collect(mergeRuns(runs.sort(compareRuns), budget))).toEqual(byTime(all.flat()));
  });
  await fc.assert(merges, RUNS);
  expect(reloads).toBeGreaterThan(0);
});

test("a block that fails costs itself only", async () => {
  const message = (logTime) => [{ channelId: 0, logTime, data: new Uint8Array() }];
  const blocks = blocksOf([1n, 2n, 3n, 4n].map(message));
  blocks[1].unpack = () => Promise.reject(new Error("it is broken"));
  blocks[2].unpack = () => batchOf(message(9n));
  const problems = [];
  const source = new BlockSource(blocks, (problem) => problems.push(problem.message));
  const read = await collect(source.read({ channelIds: new Set([0]) }));
  expect(read.map(({ logTime }) => logTime)).toEqual([1n, 4n]);
  expect(problems).toEqual([
    expect.stringContaining("it is broken"),
    expect.stringContaining("times"),
  ]);
});

test("a packed batch is one buffer in which CDR bodies are aligned", () => {
  const packs = fc.property(groups, (all) => {
    const packed = packBatches(all.map(batchOf));
    expect([...messagesOf(packed)]).toEqual(all.flat());
    expect(packed.logTimes.buffer).toBe(packed.bytes.buffer);
    all.flat().forEach((_, row) => expect((payloadAt(packed, row).byteOffset + 4) % 8).toBe(0));
  });
  fc.assert(packs, RUNS);
});

test("reading ahead gives each block its own bytes, whatever their order and whichever are skipped", async () => {
  const bytes = Uint8Array.from({ length: 250 }, (_, index) => index);
  const source = blobSource(new Blob([bytes]), "file");
  const place = fc.record({ offset: fc.nat(200), length: fc.nat(50), isTaken: fc.boolean() });
  const gives = fc.asyncProperty(fc.array(place), fc.nat(300), async (places, largestRead) => {
    const limited = { ...source, largestRead };
    const readAhead = new ReadAhead(places.map((each) => ({ ...each, file: limited })));
    for (const [index, { offset, length, isTaken }] of places.entries()) {
      if (isTaken)
        expect(await readAhead.take(index)).toEqual(bytes.subarray(offset, offset + length));
    }
  });
  await fc.assert(gives, RUNS);
});

test("neighbouring blocks are fetched in few reads, one ahead", async () => {
  const reads = [];
  const counting = {
    read: async (_offset, length) => new Uint8Array(reads[reads.push(length) - 1]),
  };
  const blocks = Array.from({ length: 100 }, (_, n) => ({
    file: counting,
    offset: n << 16,
    length: 1 << 16,
  }));
  const readAhead = new ReadAhead(blocks);
  await readAhead.take(0);
  expect(reads).toEqual([1 << 20, 2 << 20]);
  for (let index = 1; index < blocks.length; index++) await readAhead.take(index);
  expect(reads).toHaveLength(3);
});
