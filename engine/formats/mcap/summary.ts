import { MCAP_MAGIC, Opcode } from "@mcap/core";

import { sortByTime } from "../../source/batch";
import type { Block } from "../../source/block";
import type { ByteSource } from "../../source/byte-source";
import type { Metadata } from "../../source/source";
import { startsWith } from "../../util/bytes";
import { crc32 } from "../../util/crc32";
import type { FileIndex, OpenOptions, StoredAttachment } from "../format";
import { checkSize } from "../limits";
import { partSkipped } from "../scan-problems";
import { attachmentReader } from "./attachment";
import { unpackChunk } from "./chunk";
import { Definitions, Fields, readMetadata, RECORD_HEADER } from "./records";

/** Where the summary and its offsets start, and its CRC; then the closing magic. */
const TAIL_BYTES = RECORD_HEADER + 8 + 8 + 4 + MCAP_MAGIC.length;
/** A channel id, and an offset or a count. */
const CHANNEL_ENTRY_BYTES = 2 + 8;
/** Some writers add a Metadata record a second, and each costs a read. */
const MOST_METADATA_RECORDS = 1000;

export interface Footer {
  /** 0 where the writer chose to write no summary. */
  readonly summaryStart: number;
  readonly crc: number;
}

interface Summary {
  readonly definitions: Definitions;
  readonly chunks: Block[];
  readonly attachments: StoredAttachment[];
  readonly metadata: { offset: number; length: number }[];
  statistics?: ReturnType<typeof readStatistics>;
}

/** Nothing where the file was cut short or never closed. */
export async function readFooter(file: ByteSource): Promise<Footer | undefined> {
  if (file.size < MCAP_MAGIC.length + TAIL_BYTES) return undefined;
  const tail = await file.read(file.size - TAIL_BYTES, TAIL_BYTES);
  if (!startsWith(tail.subarray(-MCAP_MAGIC.length), MCAP_MAGIC)) return undefined;
  const fields = new Fields(tail);
  const [summaryStart, , crc] = [fields.size(), fields.size(), fields.uint32()];
  return { summaryStart, crc };
}

/** Throws where the summary is damaged; gives nothing where it leaves too much out. */
export async function indexFromSummary(
  file: ByteSource,
  footer: Footer,
  options: OpenOptions,
): Promise<FileIndex | undefined> {
  const summary = await readSummary(file, footer);
  if (!isComplete(summary)) return undefined;

  const blocks: Block[] = [];
  for (const block of summary.chunks.sort((a, b) => a.offset - b.offset)) {
    try {
      checkSize(block.length, "it");
      const isDoubtful = !block.channelIds && (block.start <= 0n || block.start > block.end);
      blocks.push(...(isDoubtful ? await examine(block) : [block]));
    } catch (error) {
      options.report(partSkipped(file, "chunk", block.offset, error));
    }
  }
  return {
    profile: await readProfile(file),
    channels: summary.definitions
      .channels()
      .map((each) => ({ ...each, messageCount: summary.statistics?.counts.get(each.id) ?? 0 })),
    blocks,
    metadata: await readAllMetadata(file, summary.metadata, options),
    attachments: summary.attachments,
  };
}

/** The library's reader makes a map of `bigint`s for each chunk, which slows opening a large file. */
async function readSummary(file: ByteSource, { summaryStart, crc }: Footer): Promise<Summary> {
  const length = file.size - MCAP_MAGIC.length - 4 - summaryStart;
  checkSize(length, "it");
  const bytes = await file.read(summaryStart, length);
  if (crc !== 0 && crc32(bytes) !== crc) throw new Error("it fails its CRC check");
  const summary: Summary = {
    definitions: new Definitions(),
    chunks: [],
    attachments: [],
    metadata: [],
  };
  const records = new Fields(bytes, 0);
  while (bytes[records.at] !== Opcode.FOOTER) {
    const start = records.at++;
    records.bytes(records.size());
    const record = bytes.subarray(start, records.at);
    const fields = new Fields(record);
    switch (record[0]) {
      case Opcode.CHUNK_INDEX:
        summary.chunks.push(readChunkIndex(file, fields));
        break;
      case Opcode.ATTACHMENT_INDEX:
        summary.attachments.push(readAttachmentIndex(file, fields));
        break;
      case Opcode.METADATA_INDEX:
        summary.metadata.push({ offset: fields.size(), length: fields.size() });
        break;
      case Opcode.STATISTICS:
        summary.statistics = readStatistics(fields);
        break;
      default:
        summary.definitions.add(record);
    }
  }
  return summary;
}

function readChunkIndex(file: ByteSource, fields: Fields): Block {
  const [start, end, offset, length] = [fields.time(), fields.time(), fields.size(), fields.size()];
  const ids: number[] = [];
  for (let left = fields.uint32(); left > 0; left -= CHANNEL_ENTRY_BYTES) {
    ids.push(fields.uint16());
    fields.size();
  }
  const channelIds = ids.length > 0 ? ids : undefined;
  return { file, offset, length, start, end, channelIds, unpack: unpackChunk };
}

function readAttachmentIndex(file: ByteSource, fields: Fields): StoredAttachment {
  const read = attachmentReader(file, fields.size(), fields.size());
  const [logTime, createTime, size] = [fields.time(), fields.time(), fields.size()];
  return { name: fields.text(), mediaType: fields.text(), size, logTime, createTime, read };
}

function readStatistics(fields: Fields) {
  const totals = {
    messages: fields.size(),
    schemas: fields.uint16(),
    channels: fields.uint32(),
    attachments: fields.uint32(),
    metadata: fields.uint32(),
    chunks: fields.uint32(),
    start: fields.time(),
    end: fields.time(),
  };
  const counts = new Map<number, number>();
  for (let left = fields.uint32(); left > 0; left -= CHANNEL_ENTRY_BYTES) {
    counts.set(fields.uint16(), fields.size());
  }
  return { ...totals, counts };
}

/** Every part of a summary is optional. */
function isComplete({ statistics, definitions, chunks, attachments, metadata }: Summary): boolean {
  if (!statistics) return false;
  const counted = definitions
    .channels()
    .reduce((sum, { id }) => sum + (statistics.counts.get(id) ?? 0), 0);
  return (
    definitions.hasAllSchemas() &&
    counted === statistics.messages &&
    (counted === 0 || chunks.length > 0) &&
    chunks.length >= statistics.chunks &&
    attachments.length >= statistics.attachments &&
    metadata.length >= statistics.metadata
  );
}

/** A chunk that holds only definitions, or nothing, still has times in its index. */
async function examine(block: Block): Promise<Block[]> {
  const record = await block.file.read(block.offset, block.length);
  const { logTimes, channelIds, count } = sortByTime(await unpackChunk(record));
  if (count === 0) return [];
  const [start, end] = [logTimes[0]!, logTimes[count - 1]!];
  return [{ ...block, start, end, channelIds: [...new Set(channelIds)] }];
}

async function readProfile(file: ByteSource): Promise<string | undefined> {
  const ENOUGH_BYTES = 1024;
  const head = await file.read(0, Math.min(ENOUGH_BYTES, file.size));
  return new Fields(head, MCAP_MAGIC.length + RECORD_HEADER).text() || undefined;
}

async function readAllMetadata(
  file: ByteSource,
  places: Summary["metadata"],
  { report }: OpenOptions,
) {
  const metadata: Metadata[] = [];
  for (const { offset, length } of places.slice(0, MOST_METADATA_RECORDS)) {
    try {
      checkSize(length, "it");
      metadata.push(readMetadata(await file.read(offset, length)));
    } catch (error) {
      report(partSkipped(file, "metadata", offset, error));
    }
  }
  if (places.length > MOST_METADATA_RECORDS) {
    const message = `${file.name}: only the first ${MOST_METADATA_RECORDS} metadata records are read`;
    report({ severity: "warning", message });
  }
  return metadata;
}
