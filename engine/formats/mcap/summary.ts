import { McapIndexedReader, type ChunkIndex } from "@mcap/core";

import { sortByTime } from "../../source/batch";
import type { Block } from "../../source/block";
import type { ByteSource } from "../../source/byte-source";
import type { Metadata } from "../../source/source";
import { partSkipped } from "../block-list";
import type { FileIndex, OpenOptions } from "../format";
import { checkSize } from "../limits";
import { attachmentReader } from "./attachment";
import { unpackChunk } from "./chunk";
import { readMetadata } from "./records";

/** Some writers add a Metadata record a second, and each costs a read. */
const MOST_METADATA_RECORDS = 1000;

/** Throws where the summary is missing or damaged; gives nothing where it leaves too much out. */
export async function indexFromSummary(
  file: ByteSource,
  { report }: OpenOptions,
): Promise<FileIndex | undefined> {
  const read = (offset: bigint, length: bigint) => {
    checkSize(Number(length), "a record");
    return file.read(Number(offset), Number(length));
  };
  const size = () => Promise.resolve(BigInt(file.size));
  const summary = await McapIndexedReader.Initialize({ readable: { size, read } });
  if (!isComplete(summary)) return undefined;

  const blocks: Block[] = [];
  const inFileOrder = summary.chunkIndexes.toSorted((a, b) =>
    Number(a.chunkStartOffset - b.chunkStartOffset),
  );
  for (const chunk of inFileOrder) {
    try {
      const block = listedBlock(file, chunk);
      const isDoubtful = !block.channelIds && (block.start <= 0n || block.start > block.end);
      blocks.push(...(isDoubtful ? await examine(block) : [block]));
    } catch (error) {
      report(partSkipped(file, "chunk", Number(chunk.chunkStartOffset), error));
    }
  }

  const metadata: Metadata[] = [];
  for (const { offset, length } of summary.metadataIndexes.slice(0, MOST_METADATA_RECORDS)) {
    try {
      metadata.push(readMetadata(await read(offset, length)));
    } catch (error) {
      report(partSkipped(file, "metadata", Number(offset), error));
    }
  }
  if (summary.metadataIndexes.length > MOST_METADATA_RECORDS) {
    const message = `${file.name}: only the first ${MOST_METADATA_RECORDS} metadata records are read`;
    report({ severity: "warning", message });
  }

  return {
    profile: summary.header.profile || undefined,
    channels: [...summary.channelsById.values()].map((channel) => ({
      id: channel.id,
      topic: channel.topic,
      encoding: channel.messageEncoding,
      schema: summary.schemasById.get(channel.schemaId),
      metadata: channel.metadata,
      messageCount: Number(summary.statistics?.channelMessageCounts.get(channel.id) ?? 0),
    })),
    blocks,
    metadata,
    attachments: summary.attachmentIndexes.map((each) => ({
      name: each.name,
      mediaType: each.mediaType,
      size: Number(each.dataSize),
      logTime: each.logTime,
      createTime: each.createTime,
      read: attachmentReader(file, Number(each.offset), Number(each.length)),
    })),
  };
}

/** Every part of a summary is optional. */
function isComplete(summary: McapIndexedReader): boolean {
  const { statistics, channelsById, schemasById, chunkIndexes } = summary;
  if (!statistics) return false;
  const counted = [...channelsById.keys()].reduce(
    (sum, id) => sum + (statistics.channelMessageCounts.get(id) ?? 0n),
    0n,
  );
  return (
    counted === statistics.messageCount &&
    (counted === 0n || chunkIndexes.length > 0) &&
    chunkIndexes.length >= statistics.chunkCount &&
    summary.attachmentIndexes.length >= statistics.attachmentCount &&
    summary.metadataIndexes.length >= statistics.metadataCount &&
    [...channelsById.values()].every(({ schemaId }) => schemaId === 0 || schemasById.has(schemaId))
  );
}

function listedBlock(file: ByteSource, chunk: ChunkIndex): Block {
  checkSize(Number(chunk.chunkLength), "it");
  const { messageIndexOffsets } = chunk;
  return {
    file,
    offset: Number(chunk.chunkStartOffset),
    length: Number(chunk.chunkLength),
    start: BigInt.asIntN(64, chunk.messageStartTime),
    end: BigInt.asIntN(64, chunk.messageEndTime),
    channelIds: messageIndexOffsets.size > 0 ? [...messageIndexOffsets.keys()] : undefined,
    unpack: unpackChunk,
  };
}

/** A chunk that holds only definitions, or nothing, still has times in its index. */
async function examine(block: Block): Promise<Block[]> {
  const record = await block.file.read(block.offset, block.length);
  const { logTimes, channelIds, count } = sortByTime(await unpackChunk(record));
  if (count === 0) return [];
  const [start, end] = [logTimes[0]!, logTimes[count - 1]!];
  return [{ ...block, start, end, channelIds: [...new Set(channelIds)] }];
}
