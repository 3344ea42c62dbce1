import { McapWriter, type McapWriterOptions } from "@mcap/core";

import { version } from "../../../package.json";
import { messageOf, type ReportProblem } from "../../problem";
import { messagesOf, type RawMessage } from "../../source/batch";
import type { Channel, Schema, Source, TimeSpan } from "../../source/source";
import { formatSeconds } from "../../time";
import { loadZstd } from "../compression";
import { compressLz4 } from "../compression/lz4-compress";
import { latchedMessages } from "../latched";
import type { Compression } from "./compressions";

export const DEFAULT_CHUNK_BYTES = 1 << 20;
export const LARGEST_CHUNK_BYTES = 512 << 20;
const ZSTD_LEVEL = 3;
export const MOST_CHANNELS = 0xffff;
/** MCAP's own profiles promise an encoding for every channel. */
const PROFILE_ENCODINGS = new Map([
  ["ros1", "ros1"],
  ["ros2", "cdr"],
]);

export interface WriteOptions extends Partial<TimeSpan> {
  /** All by default. */
  readonly channelIds?: ReadonlySet<number>;
  /** zstd by default. */
  readonly compression?: Compression;
  readonly chunkSize?: number;
  /** Also writes the latched messages from before `start`, such as `/tf_static`, at `start`. */
  readonly keepLatched?: boolean;
  readonly onProgress?: (fraction: number) => void;
  /** Hears of an attachment that cannot be copied. Without it, that is an error. */
  readonly report?: ReportProblem;
}

export interface ByteSink {
  /** The bytes are the sink's to keep. The next write waits for this one. */
  write(bytes: Uint8Array): Promise<void> | void;
}

/** Writes an indexed MCAP, with the source's metadata and attachments. Gives its message count. */
export async function writeMcap(
  source: Source,
  options: WriteOptions,
  sink: ByteSink,
): Promise<number> {
  const { info } = source;
  const channels = info.channels.filter(({ id }) => options.channelIds?.has(id) ?? true);
  if (channels.length > MOST_CHANNELS)
    throw new Error(`An MCAP holds ${MOST_CHANNELS} channels at most`);
  const writer = await startMcap(info.profile, channels, options, sink);
  const ids = new ChannelIds(writer);
  for (const channel of channels) await ids.add(channel);

  let count = 0;
  async function add(messages: Iterable<Required<RawMessage>>): Promise<void> {
    for (const message of messages) {
      if (message.logTime < 0n) {
        throw new Error(`An MCAP cannot hold the negative time ${formatSeconds(message.logTime)}`);
      }
      await writer.addMessage({ ...message, channelId: ids.get(message.channelId)! });
      count++;
    }
  }
  const { start = info.span?.start ?? 0n, end = info.span?.end ?? 0n } = options;
  if (options.keepLatched) await add(messagesOf(await latchedMessages(source, channels, start)));
  const query = {
    channelIds: new Set(channels.map(({ id }) => id)),
    start: options.start,
    end: options.end,
  };
  for await (const batch of source.read({ ...query, bulk: true })) {
    await add(messagesOf(batch));
    const reached = batch.logTimes[batch.count - 1]!;
    options.onProgress?.(Math.min(1, Number(reached - start) / Number(end - start + 1n)));
  }
  await copyExtras(source, writer, options.report);
  await writer.end();
  options.onProgress?.(1);
  return count;
}

/** A writer that has written its header. The channels decide whether the profile holds. */
export async function startMcap(
  profile: string | undefined,
  channels: readonly Channel[],
  options: Pick<WriteOptions, "compression" | "chunkSize">,
  sink: ByteSink,
): Promise<McapWriter> {
  let position = 0n;
  const writer = new McapWriter({
    writable: {
      position: () => position,
      async write(bytes) {
        position += BigInt(bytes.length);
        await sink.write(new Uint8Array(bytes));
      },
    },
    startChannelId: 1,
    chunkSize: options.chunkSize ?? DEFAULT_CHUNK_BYTES,
    compressChunk: await compressor(options.compression ?? "zstd"),
  });
  await writer.start({
    profile: profileFor(profile, channels),
    library: `sightline ${version}`,
  });
  return writer;
}

export async function compressor(
  compression: Compression,
): Promise<McapWriterOptions["compressChunk"]> {
  if (compression === "none") return undefined;
  if (compression === "lz4")
    return (bytes) => ({ compression, compressedData: compressLz4(bytes) });
  const zstd = await loadZstd();
  return (bytes) => ({ compression, compressedData: zstd.compress(bytes, ZSTD_LEVEL) });
}

function profileFor(profile = "", channels: readonly Channel[]): string {
  const promised = PROFILE_ENCODINGS.get(profile);
  return promised && channels.some(({ encoding }) => encoding !== promised) ? "" : profile;
}

/** The id that each channel has in a file that is being written. */
export class ChannelIds {
  readonly #writer: McapWriter;
  readonly #schemaIds = new Map<Schema | undefined, number>([[undefined, 0]]);
  readonly #ids = new Map<number, number>();

  constructor(writer: McapWriter) {
    this.#writer = writer;
  }

  get(id: number): number | undefined {
    return this.#ids.get(id);
  }

  async add({ id, topic, encoding, schema, metadata }: Channel): Promise<number> {
    if (schema && !this.#schemaIds.has(schema))
      this.#schemaIds.set(schema, await this.#writer.registerSchema(schema));
    const schemaId = this.#schemaIds.get(schema)!;
    const channel = { topic, messageEncoding: encoding, schemaId, metadata: new Map(metadata) };
    const written = await this.#writer.registerChannel(channel);
    this.#ids.set(id, written);
    return written;
  }
}

async function copyExtras(
  source: Source,
  writer: McapWriter,
  report?: ReportProblem,
): Promise<void> {
  const { metadata = [], attachments = [], parameters } = source.info;
  for (const { name, values } of metadata) {
    // rosbag2 would trust the counts and times in its own record, which are those of the original.
    if (name !== "rosbag2") await writer.addMetadata({ name, metadata: new Map(values) });
  }
  if (parameters) {
    const values = new Map([...parameters].map(([name, value]) => [name, String(value)]));
    await writer.addMetadata({ name: "parameters", metadata: values });
  }
  for (const attachment of attachments) {
    const data = await source.readAttachment?.(attachment.id).catch((error: unknown) => {
      if (!report) throw error;
      report({
        severity: "error",
        message: `${attachment.name} was left out: ${messageOf(error)}`,
      });
    });
    if (data) await writer.addAttachment({ ...attachment, data });
  }
}
