import { closeSync, fdatasyncSync, ftruncateSync, writeSync } from "node:fs";

import {
  McapChunkBuilder,
  McapRecordBuilder,
  Opcode,
  type McapTypes,
  type McapWriterOptions,
} from "@mcap/core";

import { MOST_CHANNELS } from "../../engine/formats/mcap/write";
import { crc32 } from "../../engine/util/crc32";
import { version } from "../../package.json";
import { rosProfileOf } from "./profile";
import type { RecordedChannel } from "./protocol";
import type { Entry } from "./ring";

/** The footer's own CRC, which covers all from the summary's start up to itself. */
const CRC_BYTES = 4;

export interface ChunkSettings {
  /** Where it is empty, each file gets the one that its channels have in common. */
  readonly profile: string;
  readonly chunkSize: number;
  readonly compress: McapWriterOptions["compressChunk"];
}

/**
 * An MCAP that is whole up to its last chunk at all times. The library's writer can neither end a
 * chunk early, which a crash needs, nor index a file after a failed write, which a full disk needs.
 */
export class McapFile {
  readonly path: string;
  readonly #descriptor: number;
  readonly #settings: ChunkSettings;
  readonly #records = new McapRecordBuilder();
  readonly #chunk = new McapChunkBuilder({ useMessageIndex: true });
  readonly #schemas: McapTypes.Schema[] = [];
  readonly #channels = new Map<RecordedChannel, McapTypes.Channel>();
  readonly #chunks: McapTypes.ChunkIndex[] = [];
  readonly #counts = new Map<number, bigint>();
  #size = 0;
  #profile = "";
  /** How many messages are in the file, and not just waiting for their chunk to end. */
  written = 0;

  /** Takes over an empty file. */
  constructor(path: string, descriptor: number, settings: ChunkSettings) {
    this.path = path;
    this.#descriptor = descriptor;
    this.#settings = settings;
    this.#writeHeader(settings.profile);
  }

  get waiting(): number {
    return this.#chunk.numMessages;
  }

  get isChunkFull(): boolean {
    return this.#chunk.byteLength >= this.#settings.chunkSize;
  }

  add(channel: RecordedChannel, { time, sequence, data }: Entry): void {
    const channelId = (this.#channels.get(channel) ?? this.#register(channel)).id;
    this.#chunk.addMessage({ channelId, sequence, logTime: time, publishTime: time, data });
  }

  /** Where it throws, the waiting messages are lost, and only `close` may follow. */
  endChunk(): void {
    const [chunk, records] = [this.#chunk, this.#records];
    if (chunk.numMessages === 0) return;
    // Before the chunk, so that the header is true of the file even if the process is killed.
    const profile = this.#settings.profile || rosProfileOf([...this.#channels.keys()]);
    if (profile !== this.#profile) this.#writeHeader(profile);
    const { buffer, messageStartTime, messageEndTime } = chunk;
    const { compression = "", compressedData = buffer } = this.#settings.compress?.(buffer) ?? {};
    const facts = {
      messageStartTime,
      messageEndTime,
      compression,
      uncompressedSize: BigInt(buffer.length),
    };
    const chunkStartOffset = this.#position();
    const chunkLength = records.writeChunk({
      ...facts,
      uncompressedCrc: crc32(buffer),
      records: compressedData,
    });
    const messageIndexOffsets = new Map<number, bigint>();
    for (const index of chunk.indices) {
      messageIndexOffsets.set(index.channelId, this.#position());
      records.writeMessageIndex(index);
    }
    const messageIndexLength = this.#position() - chunkStartOffset - chunkLength;
    this.#append();

    const compressedSize = BigInt(compressedData.length);
    this.#chunks.push({
      ...facts,
      chunkStartOffset,
      chunkLength,
      messageIndexOffsets,
      messageIndexLength,
      compressedSize,
    });
    for (const { channelId, records } of chunk.indices)
      this.#counts.set(channelId, (this.#counts.get(channelId) ?? 0n) + BigInt(records.length));
    this.written += chunk.numMessages;
    chunk.reset();
  }

  /** Indexes the chunks that have been ended. */
  close(): void {
    try {
      this.#records.writeDataEnd({ dataSectionCrc: 0 });
      this.#writeSummary();
      this.#append();
      fdatasyncSync(this.#descriptor);
    } finally {
      closeSync(this.#descriptor);
    }
  }

  /**
   * A file only gains channels, so it gains a profile before its first chunk or never. Where it loses
   * that later, spaces after the library's name keep the header's length.
   */
  #writeHeader(profile: string): void {
    const padding = " ".repeat(Math.max(0, this.#profile.length - profile.length));
    const header = new McapRecordBuilder();
    header.writeMagic();
    header.writeHeader({ profile, library: `sightline ${version}${padding}` });
    this.#writeAt(0, header.buffer);
    this.#size = Math.max(this.#size, header.length);
    this.#profile = profile;
  }

  #register(channel: RecordedChannel): McapTypes.Channel {
    if (this.#channels.size === MOST_CHANNELS)
      throw new Error(`an MCAP holds ${MOST_CHANNELS} channels at most`);
    const { topic, encoding: messageEncoding, schema, metadata } = channel;
    const schemaId = schema ? this.#schemas.push({ ...schema, id: this.#schemas.length + 1 }) : 0;
    if (schema) this.#chunk.addSchema(this.#schemas.at(-1)!);
    const record = {
      id: this.#channels.size + 1,
      topic,
      messageEncoding,
      schemaId,
      metadata: new Map(metadata),
    };
    this.#chunk.addChannel(record);
    this.#channels.set(channel, record);
    return record;
  }

  #writeSummary(): void {
    const records = this.#records;
    const summaryStart = this.#position();
    const groups = new Map<Opcode, () => unknown>([
      [Opcode.SCHEMA, () => this.#schemas.forEach((it) => records.writeSchema(it))],
      [Opcode.CHANNEL, () => this.#channels.forEach((it) => records.writeChannel(it))],
      [Opcode.STATISTICS, () => records.writeStatistics(this.#statistics())],
      [Opcode.CHUNK_INDEX, () => this.#chunks.forEach((it) => records.writeChunkIndex(it))],
    ]);
    const offsets = Array.from(groups, ([groupOpcode, write]) => {
      const groupStart = this.#position();
      write();
      return { groupOpcode, groupStart, groupLength: this.#position() - groupStart };
    });
    const summaryOffsetStart = this.#position();
    for (const offset of offsets) if (offset.groupLength > 0n) records.writeSummaryOffset(offset);

    const footer = new McapRecordBuilder();
    footer.writeFooter({ summaryStart, summaryOffsetStart, summaryCrc: 0 });
    const summary = records.buffer.subarray(Number(summaryStart) - this.#size);
    const summaryCrc = crc32(footer.buffer.subarray(0, -CRC_BYTES), crc32(summary));
    records.writeFooter({ summaryStart, summaryOffsetStart, summaryCrc });
    records.writeMagic();
  }

  #statistics(): McapTypes.Statistics {
    const times = BigUint64Array.from(
      this.#chunks.flatMap((it) => [it.messageStartTime, it.messageEndTime]),
    ).sort();
    return {
      messageCount: BigInt(this.written),
      schemaCount: this.#schemas.length,
      channelCount: this.#channels.size,
      attachmentCount: 0,
      metadataCount: 0,
      chunkCount: this.#chunks.length,
      messageStartTime: times[0] ?? 0n,
      messageEndTime: times.at(-1) ?? 0n,
      channelMessageCounts: this.#counts,
    };
  }

  #position(): bigint {
    return BigInt(this.#size + this.#records.length);
  }

  /** Writes all of the records, or none. */
  #append(): void {
    const bytes = this.#records.buffer;
    try {
      this.#writeAt(this.#size, bytes);
      this.#size += bytes.length;
    } catch (error) {
      ftruncateSync(this.#descriptor, this.#size);
      throw error;
    } finally {
      this.#records.reset();
    }
  }

  #writeAt(position: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.#descriptor, bytes, done, bytes.length - done, position + done);
  }
}
