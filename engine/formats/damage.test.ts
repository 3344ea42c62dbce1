import { join } from "node:path";

import fc from "fast-check";
import { describe, expect, test } from "vitest";

import { decodeBytes } from "../codecs/codec";
import { ChannelCodecs } from "../codecs/registry";
import { makeMcap, numbered, TWO_TOPICS } from "./testing/mcap";
import { openBytes, readAll, temporaryFolder } from "./testing/recordings";
import * as write from "./testing/writers";

const COUNT = 120;
const RUNS = { seed: 3, numRuns: 150 };
/** What the runtime says when a reader has missed a check. */
const CRASH =
  /undefined|null|DataView|typed array|array length|bounds|is not a func|BigInt|call stack/i;
const { times } = write;

const mcap = (options) => () =>
  makeMcap(TWO_TOPICS, numbered(COUNT), { chunkSize: 500, ...options });
const sqlite = () =>
  write.runSqlite(
    join(temporaryFolder(), "bag.db3"),
    `PRAGMA page_size=512; ${write.ELOQUENT_TABLES} ${write.insertRows(times(COUNT, write.cdrInt32))}`,
  );
const lines = (make) => () => Buffer.from(`${times(COUNT, make).join("\n")}\n`);

/** `checked`: a checksum covers the messages. `silent`: a cut can leave a valid, shorter file. */
const FORMATS = {
  MCAP: { make: mcap(), checked: true },
  "MCAP with zstd": { make: mcap({ compression: "zstd" }), checked: true },
  "MCAP with lz4": { make: mcap({ compression: "lz4" }), checked: true },
  "MCAP without chunks": { make: mcap({ useChunks: false }) },
  "MCAP in zstd": {
    make: async () => write.zstd(await mcap({ useChunks: false })()),
    checked: true,
  },
  "ROS 1 bag": { make: () => write.makeBag("none", COUNT) },
  "ROS 1 bag with lz4": { make: () => write.makeBag("lz4", COUNT), checked: true },
  "ROS 1 bag with bz2": { make: () => write.makeBag("bz2", COUNT), checked: true },
  SQLite: { make: sqlite },
  ULog: {
    make: () => write.ulogFile(...write.ULOG_COUNTER, ...times(COUNT, write.ulogCount)),
    silent: true,
  },
  CSV: { make: lines((n) => (n ? `${n}.5,${n},"a"` : "time,n,text")), silent: true, isText: true },
  "text log": {
    make: lines((n) => `2024-03-15 10:00:00.${100 + n} INFO ${n}`),
    silent: true,
    isText: true,
  },
};

async function attempt(bytes) {
  let opened;
  try {
    opened = await openBytes(bytes);
  } catch (error) {
    expect(error.message).toMatch(/^Cannot open file: /);
    expect(error.message).not.toMatch(CRASH);
    return { messages: [], problems: [error.message] };
  }
  const { source, problems } = opened;
  const messages = await readAll(source);
  const codecs = new ChannelCodecs(({ message }) => problems.push(message));
  for (const { channelId, data } of messages) {
    const channel = source.info.channels.find(({ id }) => id === channelId);
    try {
      if (codecs.get(channel)) decodeBytes(codecs.get(channel), data);
    } catch (error) {
      problems.push(error.message);
    }
  }

  expect(problems.filter((each) => CRASH.test(each))).toEqual([]);
  expect(messages.every((each, at) => at === 0 || messages[at - 1].logTime <= each.logTime)).toBe(
    true,
  );
  return { problems, messages: messages.map(({ logTime, data }) => `${logTime} ${data}`) };
}

describe.each(Object.entries(FORMATS))("%s", (_name, { make, checked, silent, isText }) => {
  test("cut anywhere, it gives a correct prefix; corrupted, no crash", async () => {
    const bytes = await make();
    const whole = await attempt(bytes);
    expect(whole.messages.length).toBeGreaterThanOrEqual(COUNT - 1);
    expect(whole.problems).toEqual([]);
    const place = fc.noBias(fc.nat(bytes.length - 1));

    const cuts = fc.asyncProperty(place, async (length) => {
      const { messages, problems } = await attempt(bytes.subarray(0, length));
      // The line that is cut can be another, but valid, line.
      const strangers = messages.filter((each) => !whole.messages.includes(each));
      expect(strangers.length).toBeLessThanOrEqual(isText ? 1 : 0);
      const complete = messages.filter((each) => !strangers.includes(each));
      expect(complete).toEqual(whole.messages.slice(0, complete.length));
      if (!silent && messages.length < whole.messages.length) expect(problems).not.toEqual([]);
    });
    await fc.assert(cuts, RUNS);

    const change = fc.tuple(
      place,
      fc.constantFrom(0, 1, 0x7f, 0x80, 0xff),
      fc.constantFrom(1, 1, 4),
    );
    const corruptions = fc.asyncProperty(change, async ([at, value, length]) => {
      const { messages, problems } = await attempt(
        Uint8Array.from(bytes).fill(value, at, at + length),
      );
      if (!checked) return;
      expect(messages.filter((each) => !whole.messages.includes(each))).toEqual([]);
      if (messages.length < whole.messages.length) expect(problems).not.toEqual([]);
    });
    await fc.assert(corruptions, RUNS);
  });
});
