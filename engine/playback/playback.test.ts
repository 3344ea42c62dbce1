import { describe, expect, onTestFinished, test, vi } from "vitest";

import { Catalog } from "../derived/catalog";
import { Pipeline } from "../derived/pipeline";
import { makeMcap, TWO_TOPICS } from "../formats/testing/mcap";
import { openBytes } from "../formats/testing/recordings";
import { batchOf, messagesOf } from "../source/batch";
import { BlockSource } from "../source/block-source";
import { sleep } from "../util/async";
import { Feed } from "./feed";
import { Player } from "./player";
import { RangeReader } from "./range-reader";

const MS = 1_000_000n;
const TOPICS = ["/a", "/b", "/big"];

/** `[topic, milliseconds]` pairs, a few to a block. `blocksRead` counts the blocks unpacked. */
function sourceOf(entries, { perBlock = 4, payload = 1 } = {}) {
  const file = { name: "memory", size: 0, read: async () => new Uint8Array() };
  const source = { blocksRead: 0, gate: undefined };
  const blocks = [];
  for (let first = 0; first < entries.length; first += perBlock) {
    const messages = entries.slice(first, first + perBlock).map(([topic, time], index) => ({
      channelId: TOPICS.indexOf(topic),
      logTime: BigInt(time) * MS,
      sequence: first + index,
      data: new Uint8Array(payload),
    }));
    const unpack = async () => (source.blocksRead++, await source.gate, batchOf(messages));
    blocks.push({
      file,
      offset: 0,
      length: 0,
      start: messages[0].logTime,
      end: messages.at(-1).logTime,
      unpack,
    });
  }
  const inner = new BlockSource(blocks, () => {});
  const channels = TOPICS.map((topic, id) => ({ id, topic, encoding: "json", messageCount: 1 }));
  return Object.assign(source, {
    info: { name: "memory", channels, span: { start: blocks[0].start, end: blocks.at(-1).end } },
    read: (query) => inner.read(query),
    latest: (ids, time) => inner.latest(ids, time),
  });
}

const every = (topic, step, count) =>
  Array.from({ length: count }, (_, index) => [topic, index * step]);
const merged = (...lists) => lists.flat().sort((a, b) => a[1] - b[1]);
const entriesOf = (batch) =>
  [...messagesOf(batch)].map(({ channelId, logTime }) => [TOPICS[channelId], Number(logTime / MS)]);

function playing(source) {
  const catalog = new Catalog();
  catalog.update(source.info.channels, []);
  const player = new Player(
    source,
    source.info.span,
    () => {},
    ({ message }) => expect.fail(message),
  );
  onTestFinished(() => player.close());
  const feed = (...subscriptions) => {
    const created = new Feed(catalog, new Pipeline(catalog, {}, "playback"));
    created.subscribe(
      subscriptions.map((each) => (typeof each === "string" ? { topic: each } : each)),
    );
    player.add(created);
    return created;
  };
  return { player, feed };
}

async function readUntil(feed, milliseconds) {
  const entries = [];
  for (let frame; frame?.time !== BigInt(milliseconds) * MS;)
    entries.push(...entriesOf((frame = await feed.next()).batch));
  return entries;
}

describe("the player", () => {
  test("opens on every message of the first instant", async () => {
    const { feed } = playing(
      sourceOf([
        ["/a", 0],
        ["/a", 0],
        ["/b", 0],
        ["/a", 5],
      ]),
    );
    const frame = await feed("/a").next();
    expect([entriesOf(frame.batch), frame.time, frame.didSeek]).toEqual([
      [
        ["/a", 0],
        ["/a", 0],
      ],
      0n,
      false,
    ]);
  });

  test("gives each message once and in order, however slowly a panel reads", async () => {
    const entries = merged(every("/a", 7, 300), every("/b", 7, 300));
    const { player, feed } = playing(sourceOf(entries, { perBlock: 5 }));
    const [quick, slow] = [feed("/a", "/b"), feed("/b")];
    player.setSpeed(20);
    player.play();
    expect(await readUntil(quick, 2093)).toEqual(entries);
    expect(entriesOf((await slow.next()).batch)).toEqual(every("/b", 7, 300));
    await vi.waitFor(() => expect(player.state.isPlaying).toBe(false));
  });

  test("fills in the last message of each topic after a seek, and for a new subscription", async () => {
    const { player, feed } = playing(sourceOf(merged(every("/a", 10, 100), [["/b", 15]])));
    const panel = feed("/a");
    player.seek(555n * MS);
    expect(await panel.next()).toMatchObject({
      didSeek: true,
      time: 555n * MS,
      batch: { count: 1 },
    });
    panel.subscribe([{ topic: "/a" }, { topic: "/b" }]);
    player.wake();
    const frame = await panel.next();
    expect([entriesOf(frame.batch), frame.didSeek]).toEqual([[["/b", 15]], false]);
  });

  test("throws away a read that a later seek has overtaken", async () => {
    const source = sourceOf(every("/a", 10, 100));
    const { player, feed } = playing(source);
    const panel = feed("/a");
    await panel.next();
    let open;
    source.gate = new Promise((resolve) => (open = resolve));
    const before = source.blocksRead;
    player.seek(500n * MS);
    await vi.waitFor(() => expect(source.blocksRead).toBeGreaterThan(before));
    player.seek(900n * MS);
    open();
    expect(entriesOf((await panel.next()).batch)).toEqual([["/a", 900]]);
  });

  test("steps forward without skipping, and back by seeking", async () => {
    const { player, feed } = playing(sourceOf(every("/a", 40, 10)));
    const panel = feed("/a");
    await panel.next();
    const after = async (step) => {
      player.step(step);
      const { batch, didSeek } = await panel.next();
      return [entriesOf(batch).map(([, time]) => time), didSeek];
    };
    expect(await after({ by: 100n * MS })).toEqual([[40, 80], false]);
    expect(await after({ toMessage: "next" })).toEqual([[120], false]);
    expect(await after({ toMessage: "previous" })).toEqual([[80], true]);
    expect(await after({ by: -1000n * MS })).toEqual([[0], true]);
  });

  test("loops, and keeps its speed within 0.01x and 100x", async () => {
    const { player, feed } = playing(sourceOf(every("/a", 100, 5)));
    const panel = feed("/a");
    player.setSpeed(0);
    expect(player.state.speed).toBe(0.01);
    player.setSpeed(1e6);
    expect(player.state.speed).toBe(100);
    player.setLoops(true);
    player.play();
    let frame;
    while (!frame?.didSeek) frame = await panel.next();
    expect([entriesOf(frame.batch)[0], player.state.isPlaying]).toEqual([["/a", 0], true]);
  });

  test("keeps only the newest messages where a subscription says so", async () => {
    const { player, feed } = playing(sourceOf(merged(every("/a", 10, 10), every("/b", 30, 4))));
    const panel = feed({ topic: "/a", keepLast: 2 }, "/b");
    await panel.next();
    player.step({ by: 90n * MS });
    expect(entriesOf((await panel.next()).batch)).toEqual([
      ["/b", 30],
      ["/b", 60],
      ["/a", 80],
      ["/a", 90],
      ["/b", 90],
    ]);
  });

  test("bounds what waits for a stalled panel, and tells it what it missed", async () => {
    const { player, feed } = playing(
      sourceOf(every("/big", 10, 40), { perBlock: 1, payload: 8 << 20 }),
    );
    const stalled = feed("/big");
    for (let step = 0; step < 39; step++) player.step({ toMessage: "next" });
    await vi.waitFor(() => expect(player.state.time).toBe(390n * MS), { timeout: 50_000 });
    const { batch, dropped, didSeek } = await stalled.next();
    expect([batch.count + dropped, didSeek, entriesOf(batch).at(-1)]).toEqual([
      40,
      true,
      ["/big", 390],
    ]);
    expect(batch.bytes.length).toBeLessThanOrEqual(256 << 20);
  });
});

describe("the range reader", () => {
  const ids = (...topics) => new Set(topics.map((topic) => TOPICS.indexOf(topic)));
  const idle = async () => {};
  async function sequences(batches) {
    const all = [];
    for await (const batch of batches) all.push(...batch.sequences);
    return all;
  }

  test("serves readers that ask together in one pass", async () => {
    const source = sourceOf(merged(every("/a", 1, 20), every("/b", 1, 20)));
    const reader = new RangeReader(source, idle);
    const results = await Promise.all(
      [ids("/a"), ids("/b"), ids("/a", "/b")].map((each) => sequences(reader.read(each))),
    );
    expect(results.map(({ length }) => length)).toEqual([20, 20, 40]);
    expect(source.blocksRead).toBe(10);
  });

  test("reads no further than its reader has asked", async () => {
    const source = sourceOf(every("/a", 1, 400));
    const batches = new RangeReader(source, idle).read(ids("/a"));
    await batches.next();
    await new Promise((resolve) => setTimeout(resolve, 50));
    await batches.return();
    expect(source.blocksRead).toBeLessThan(5);
  });

  test("leaves a slow reader behind, which goes on exactly where it was, even among equal times", async () => {
    const entries = Array.from({ length: 60 }, (_, index) => ["/big", Math.floor(index / 7)]);
    const reader = new RangeReader(sourceOf(entries, { perBlock: 2, payload: 1 << 20 }), idle);
    const slow = reader.read(ids("/big"));
    const [first, quick] = await Promise.all([slow.next(), sequences(reader.read(ids("/big")))]);
    expect(quick).toEqual([...entries.keys()]);
    expect([...first.value.sequences, ...(await sequences(slow))]).toEqual(quick);
  });

  test("waits while playback is reading", async () => {
    const source = sourceOf(every("/a", 1, 400));
    let release;
    const playerIdle = new Promise((resolve) => (release = resolve));
    const reading = sequences(new RangeReader(source, () => playerIdle).read(ids("/a")));
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(source.blocksRead).toBeLessThan(3);
    release();
    expect(await reading).toHaveLength(400);
  });
});

test.each(["zstd", "lz4"])(
  "readers of any pace get their own bytes from the reused %s buffers",
  async (compression) => {
    const texts = Array.from({ length: 200 }, (_, n) => `${n} `.padEnd(50_000, String(n % 10)));
    const messages = texts.map((text, n) => [0, 1000 + n, text]);
    const { source } = await openBytes(
      await makeMcap(TWO_TOPICS, messages, { compression, chunkSize: 400_000 }),
    );
    const ranges = new RangeReader(source, async () => {});
    const spent = [];
    async function readPausing(milliseconds) {
      const read = [];
      for await (const batch of ranges.read(new Set(source.info.channels.map(({ id }) => id)))) {
        await sleep(milliseconds);
        for (const { data } of messagesOf(batch)) read.push(new TextDecoder().decode(data));
        spent.push(batch.bytes);
      }
      return read;
    }
    expect(await Promise.all([readPausing(0), readPausing(10)])).toEqual([texts, texts]);
    expect(spent[0].length).toBe(0);
  },
);
