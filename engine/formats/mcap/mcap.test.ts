import { McapIndexedReader, McapRecordBuilder, TempBuffer } from "@mcap/core";
import { loadDecompressHandlers } from "@mcap/support";
import { describe, expect, test } from "vitest";

import { encodeText } from "../../util/bytes";
import { makeMcap, numbered, TWO_TOPICS } from "../testing/mcap";
import { decodeAll, fileOf, openBytes, openFiles, readAll } from "../testing/recordings";
import { cdrInt32, times, zstd } from "../testing/writers";
import { writeMcap } from "./write";

const SECOND = 1_000_000_000n;
const numbersIn = async (source) => (await decodeAll(source, [])).map(({ message }) => message.n);
const countsOf = ({ info }) => info.channels.map(({ messageCount }) => messageCount);

async function stockRead(bytes) {
  const decompressHandlers = await loadDecompressHandlers();
  const reader = await McapIndexedReader.Initialize({
    readable: new TempBuffer(bytes),
    decompressHandlers,
  });
  const messages = [];
  for await (const { type, data, ...message } of reader.readMessages({ validateCrcs: true })) {
    messages.push({
      ...message,
      data: new Uint8Array(data),
      topic: reader.channelsById.get(message.channelId).topic,
    });
  }
  return { reader, messages };
}

async function addExtras(writer) {
  await writer.addMetadata({ name: "robot", metadata: new Map([["serial", "7"]]) });
  const head = { name: "notes.txt", mediaType: "text/plain", logTime: 1n, createTime: 2n };
  await writer.addAttachment({ ...head, data: encodeText("calibrated") });
}

test.each([undefined, "zstd", "lz4"])(
  "overlapping %s chunks read as @mcap/core reads them",
  async (compression) => {
    const messages = [0, 1].flatMap((channel) =>
      times(300, (n) => [channel, 1000 + 2 * n + channel, `{"n":${n}}`]),
    );
    const bytes = await makeMcap(TWO_TOPICS, messages, { compression, chunkSize: 900 });
    const { source, problems } = await openBytes(bytes);
    const expected = (await stockRead(bytes)).messages;
    expect(await readAll(source)).toEqual(expected);
    expect(await readAll(source, { start: 1100n, end: 1199n })).toEqual(expected.slice(100, 200));
    expect(problems).toEqual([]);
  },
);

test.each([
  "useChunks",
  "useChunkIndex",
  "useMessageIndex",
  "useStatistics",
  "useSummaryOffsets",
  "repeatSchemas",
  "repeatChannels",
  "useAttachmentIndex",
  "useMetadataIndex",
])("a file written without %s reads the same", async (option) => {
  const channels = TWO_TOPICS.map((each) => ({ ...each, schema: ["N", "jsonschema", "{}"] }));
  const bytes = await makeMcap(channels, numbered(100), {
    [option]: false,
    chunkSize: 500,
    extras: addExtras,
  });
  const { source, problems } = await openBytes(bytes);
  expect(await numbersIn(source)).toEqual(times(100, (n) => n));
  expect(source.info).toMatchObject({
    span: { start: 1000n, end: 1099n },
    channels: times(2, () => ({ messageCount: 50, schema: { name: "N" } })),
    metadata: [{ name: "robot", values: new Map([["serial", "7"]]) }],
    attachments: [{ id: 0, name: "notes.txt", mediaType: "text/plain", size: 10 }],
  });
  expect(await source.readAttachment(0)).toEqual(encodeText("calibrated"));
  expect(problems).toEqual([]);
});

test("a first message larger than a chunk, with chunks that lack indexes or messages", async () => {
  const large = JSON.stringify({ n: 0, padding: "x".repeat(2 << 20) });
  const file = new McapRecordBuilder();
  file.writeMagic();
  file.writeHeader({ profile: "", library: "" });
  const channel = { id: 1, schemaId: 0, topic: "/a", messageEncoding: "json", metadata: new Map() };
  const message = (time, text) => (records) =>
    records.writeMessage({
      channelId: 1,
      sequence: 0,
      logTime: time,
      publishTime: time,
      data: encodeText(text),
    });
  const contents = [
    [0n, (records) => records.writeChannel(channel)],
    [0n, () => {}],
    [50n, message(50n, large)],
    [60n, message(60n, '{"n":1}')],
  ];
  const indexes = contents.map(([time, fill]) => {
    const records = new McapRecordBuilder();
    fill(records);
    const chunk = {
      messageStartTime: time,
      messageEndTime: time,
      compression: "",
      uncompressedSize: BigInt(records.length),
    };
    const chunkStartOffset = BigInt(file.length);
    const chunkLength = file.writeChunk({ ...chunk, uncompressedCrc: 0, records: records.buffer });
    return { ...chunk, chunkStartOffset, chunkLength, compressedSize: chunk.uncompressedSize };
  });
  file.writeDataEnd({ dataSectionCrc: 0 });
  const summaryStart = BigInt(file.length);
  file.writeChannel(channel);
  for (const index of indexes)
    file.writeChunkIndex({ ...index, messageIndexOffsets: new Map(), messageIndexLength: 0n });
  const totals = {
    messageCount: 2n,
    schemaCount: 0,
    channelCount: 1,
    attachmentCount: 0,
    metadataCount: 0,
    chunkCount: 4,
  };
  file.writeStatistics({
    ...totals,
    messageStartTime: 50n,
    messageEndTime: 60n,
    channelMessageCounts: new Map([[1, 2n]]),
  });
  file.writeFooter({ summaryStart, summaryOffsetStart: 0n, summaryCrc: 0 });
  file.writeMagic();

  const { source, problems } = await openBytes(file.buffer, { onProgress: expect.unreachable });
  expect(source.info.span).toEqual({ start: 50n, end: 60n });
  expect(await numbersIn(source)).toEqual([0, 1]);
  expect(problems).toEqual([]);
});

test("a file that was never closed keeps its whole chunks, and says where its data ends", async () => {
  const bytes = await makeMcap(TWO_TOPICS, numbered(100), { chunkSize: 500 });
  const cut = Number((await stockRead(bytes)).reader.chunkIndexes[3].chunkStartOffset);
  const garbage = Uint8Array.of(6, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x7f, 1, 2, 3);
  const progress = [];
  const { source, problems } = await openBytes(Buffer.concat([bytes.subarray(0, cut), garbage]), {
    onProgress: (fraction) => progress.push(fraction),
  });
  const kept = Number((await stockRead(bytes)).reader.chunkIndexes[2].messageEndTime) - 999;
  expect(await numbersIn(source)).toEqual(times(kept, (n) => n));
  expect(problems).toEqual([
    expect.stringContaining("never closed"),
    expect.stringContaining(`ends at offset ${cut}`),
  ]);
  expect(progress).not.toEqual([]);
});

test("a chunk or an attachment that fails its CRC is reported, and the rest is kept", async () => {
  const bytes = Buffer.from(
    await makeMcap(TWO_TOPICS, numbered(3), { chunkSize: 1, extras: addExtras }),
  );
  bytes.write('{"n":7}', bytes.indexOf('{"n":1}'));
  bytes.write("C", bytes.indexOf("calibrated"));
  const { source, problems } = await openBytes(bytes);
  expect(await numbersIn(source)).toEqual([0, 2]);
  expect(problems).toEqual([expect.stringContaining("fails its CRC check")]);
  await expect(source.readAttachment(0)).rejects.toThrow("fails its CRC check");
});

test("without chunks, the CRC of all the data is checked", async () => {
  const bytes = Buffer.from(await makeMcap(TWO_TOPICS, numbered(3), { useChunks: false }));
  bytes.write('{"n":7}', bytes.indexOf('{"n":1}'));
  expect((await openBytes(bytes)).problems).toEqual([
    expect.stringContaining("fails its CRC check"),
  ]);
});

describe("stray times", () => {
  const BEGAN = 1_710_000_000n * SECOND;
  const timeOf = (n) => BEGAN + (BigInt(n) * SECOND) / 10n;

  test.each([
    ["the first", (n) => (n === 0 ? 0n : timeOf(n)), 1, 499],
    ["one in the middle", (n) => (n === 250 ? 0n : timeOf(n)), 0, 499],
    ["one in every chunk", (n) => (n % 20 === 5 ? 0n : timeOf(n)), 0, 499],
    ["the last", (n) => (n === 499 ? 2n * BEGAN : timeOf(n)), 0, 498],
  ])("%s is left out of the dense span", async (_name, strayTime, first, last) => {
    for (const chunkSize of [1000, 1 << 20]) {
      const { source } = await openBytes(
        await makeMcap(TWO_TOPICS, numbered(500, strayTime), { chunkSize }),
      );
      expect(source.info.denseSpan).toEqual({ start: timeOf(first), end: timeOf(last) });
      expect(await readAll(source)).toHaveLength(500);
    }
  });

  test.each([
    ["simulated time from 0", (n) => BigInt(n) * SECOND],
    ["two sessions a day apart", (n) => timeOf(n < 200 ? n : n + 864_000)],
  ])("%s has none", async (_name, time) => {
    const { source } = await openBytes(
      await makeMcap(TWO_TOPICS, numbered(500, time), { chunkSize: 1000 }),
    );
    expect(source.info.denseSpan).toBeUndefined();
  });
});

test("rosbag2's compression of the file, and of each message, is found by content", async () => {
  const channels = [
    { topic: "/a", encoding: "cdr", schema: ["std_msgs/msg/Int32", "ros2msg", "int32 n"] },
  ];
  const messages = times(3, (n) => [
    0,
    n,
    zstd(cdrInt32(n), n ? "--stream-size=8" : "--no-content-size"),
  ]);
  const { source, problems } = await openBytes(zstd(await makeMcap(channels, messages)));
  expect(await numbersIn(source)).toEqual([0, 1, 2]);
  expect(problems).toEqual([]);
});

test("channels on one topic decode each by its own schema, and only a conflict is reported", async () => {
  const channel = (topic, type) => ({
    topic,
    encoding: "cdr",
    schema: [type, "ros2msg", `${type} n`],
  });
  const channels = [
    channel("/same", "int32"),
    channel("/same", "int32"),
    channel("/mixed", "int32"),
    channel("/mixed", "uint32"),
  ];
  const { source, problems } = await openBytes(
    await makeMcap(
      channels,
      times(4, (n) => [n, n, cdrInt32(-1)]),
    ),
  );
  expect(await numbersIn(source)).toEqual([-1, -1, -1, 2 ** 32 - 1]);
  expect(problems).toEqual(["/mixed has several types: int32, uint32"]);
});

test("files are one recording, in which a channel that goes on stays one channel", async () => {
  const first = await makeMcap(
    TWO_TOPICS,
    numbered(4, (n) => 2 * n + 1),
  );
  const second = await makeMcap(
    [{ topic: "/c" }, { topic: "/a" }],
    numbered(4, (n) => 2 * n + 2),
  );
  const { source } = await openFiles([fileOf(first), fileOf(second)]);
  expect((await readAll(source)).map(({ topic }) => topic).join("")).toBe("/a/c/b/a/a/c/b/a");
  expect(countsOf(source)).toEqual([4, 2, 2]);
});

test("opening reads only the ends of a file, and offsets beyond 4 GiB work", async () => {
  const small = await makeMcap(TWO_TOPICS, numbered(10));
  const { reader } = await stockRead(small);
  const [chunk] = reader.chunkIndexes;
  const [start, end] = [
    Number(chunk.chunkStartOffset),
    Number(chunk.chunkStartOffset + chunk.chunkLength),
  ];
  const FAR = 5 * 2 ** 30;
  const tail = new McapRecordBuilder();
  tail.writeDataEnd({ dataSectionCrc: 0 });
  const summaryStart = BigInt(FAR + end - start + tail.length);
  for (const channel of reader.channelsById.values()) tail.writeChannel(channel);
  tail.writeStatistics(reader.statistics);
  tail.writeChunkIndex({ ...chunk, chunkStartOffset: BigInt(FAR) });
  tail.writeFooter({ summaryStart, summaryOffsetStart: 0n, summaryCrc: 0 });
  tail.writeMagic();
  const farPart = Buffer.concat([small.subarray(start, end), tail.buffer]);
  let bytesRead = 0;
  async function read(offset, length) {
    bytesRead += length;
    const bytes = new Uint8Array(length);
    bytes.set(
      (offset < FAR ? small.subarray(offset, start) : farPart.subarray(offset - FAR)).subarray(
        0,
        length,
      ),
    );
    return bytes;
  }
  const { source, problems } = await openFiles([
    { name: "large", size: FAR + farPart.length, read },
  ]);
  expect(await numbersIn(source)).toEqual(times(10, (n) => n));
  expect(problems).toEqual([]);
  expect(bytesRead).toBeLessThan(10_000);
});

describe("writing", () => {
  async function rewrite(source, options) {
    const parts = [];
    await writeMcap(source, options, { write: (bytes) => void parts.push(bytes) });
    return await stockRead(Buffer.concat(parts));
  }
  const withoutIds = (messages) => messages.map((each) => ({ ...each, channelId: 0 }));

  test.each(["zstd", "lz4", "none"])(
    "with %s, @mcap/core reads back what was chosen",
    async (compression) => {
      const { source } = await openBytes(
        await makeMcap(TWO_TOPICS, numbered(400), { extras: addExtras }),
      );
      const query = { channelIds: new Set([source.info.channels[1].id]), start: 1100n, end: 1301n };
      const { reader, messages } = await rewrite(source, {
        ...query,
        compression,
        chunkSize: 1000,
      });
      expect(withoutIds(messages)).toEqual(withoutIds(await readAll(source, query)));
      expect(messages).toHaveLength(101);
      expect(reader.chunkIndexes[1].compression).toBe(compression === "none" ? "" : compression);
      expect(reader.statistics).toMatchObject({
        channelCount: 1,
        attachmentCount: 1,
        metadataCount: 1,
      });
    },
  );

  test("a clip can keep the latched messages from before it", async () => {
    const latched = {
      topic: "/map",
      metadata: { offered_qos_profiles: "- depth: 1\n  durability: 1" },
    };
    const before = [
      [0, 1, "1"],
      [0, 2, "2"],
      [1, 3, "3"],
      [1, 4, "4"],
      [2, 5, "5"],
      [2, 20, "6"],
    ];
    const { source } = await openBytes(
      await makeMcap([{ topic: "/tf_static" }, latched, { topic: "/a" }], before),
    );
    const { messages } = await rewrite(source, { start: 10n, keepLatched: true });
    expect(
      messages.map(({ topic, logTime, data }) => `${topic} ${logTime} ${Buffer.from(data)}`).sort(),
    ).toEqual(["/a 20 6", "/map 10 4", "/tf_static 10 1", "/tf_static 10 2"]);
  });
});
