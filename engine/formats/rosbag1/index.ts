import { messageOf } from "../../problem";
import type { Block } from "../../source/block";
import type { ByteSource } from "../../source/byte-source";
import { encodeText, startsWith, textOf, viewOf } from "../../util/bytes";
import type { FileIndex, Format } from "../format";
import { checkSize } from "../limits";
import { indexRebuilt } from "../scan-problems";
import { Header, OP, readConnection, recordAt, unpackChunk, type Connection } from "./records";
import { scan } from "./scan";

const MAGIC = "#ROSBAG V2.0\n";
/** The bag header record is padded to about this size. */
const HEADER_BYTES = 4096;

export const rosbag1: Format = {
  name: "ROS 1 bag",
  recognizes: (head) =>
    ["#ROSBAG V", "#ROSRECORD V"].some((magic) => startsWith(head, encodeText(magic))),

  async index(file, options) {
    const head = await file.read(0, Math.min(file.size, HEADER_BYTES));
    if (textOf(head.subarray(0, MAGIC.length)) !== MAGIC) {
      throw new Error(
        'only version 2.0 of the bag format is supported; "rosbag fix" updates a bag',
      );
    }
    const view = viewOf(head);
    const fieldsStart = MAGIC.length + 4;
    const fieldsEnd =
      head.length < fieldsStart ? 0 : fieldsStart + view.getUint32(MAGIC.length, true);
    const header = new Header(view, fieldsStart, Math.min(fieldsEnd, head.length));
    if (header.text("encryptor").includes("Aes")) throw new Error("the bag is encrypted");
    try {
      const indexStart = header.size("index_pos");
      if (indexStart > 0 && indexStart <= file.size)
        return await readIndex(file, header, indexStart);
      options.report(indexRebuilt(file, "it was cut short or never closed, so it has no index"));
    } catch (error) {
      options.report(indexRebuilt(file, `its index is damaged (${messageOf(error)})`));
    }
    return await scan(file, MAGIC.length, options);
  },
};

async function readIndex(file: ByteSource, bagHeader: Header, start: number): Promise<FileIndex> {
  checkSize(file.size - start, "it");
  const view = viewOf(await file.read(start, file.size - start));
  const connections: Connection[] = [];
  const counts = new Map<number, number>();
  const chunks: Omit<Block, "length">[] = [];
  for (let at = 0; at < view.byteLength;) {
    const record = recordAt(view, at);
    const { header, dataStart, end } = record;
    if (header.op === OP.connection) connections.push(readConnection(view, record));
    else if (header.op === OP.chunkInfo) {
      const channelIds: number[] = [];
      for (let entry = dataStart; entry + 8 <= end; entry += 8) {
        const id = view.getUint32(entry, true);
        channelIds.push(id);
        counts.set(id, (counts.get(id) ?? 0) + view.getUint32(entry + 4, true));
      }
      const span = { start: header.time("start_time"), end: header.time("end_time") };
      chunks.push({
        file,
        offset: header.size("chunk_pos"),
        ...span,
        channelIds,
        unpack: unpackChunk,
      });
    }
    at = end;
  }
  const known = new Set(connections.map(({ id }) => id));
  const isWhole =
    chunks.length === bagHeader.uint32("chunk_count") &&
    chunks.every((chunk) => chunk.offset < start && chunk.start <= chunk.end) &&
    [...counts.keys()].every((id) => known.has(id));
  if (!isWhole) throw new Error("parts of it are missing");

  // The index has no chunk lengths, so a block reaches to the next chunk.
  const blocks = chunks
    .sort((a, b) => a.offset - b.offset)
    .map((chunk, at) => ({ ...chunk, length: (chunks[at + 1]?.offset ?? start) - chunk.offset }));
  for (const { length } of blocks) checkSize(length, "a chunk");
  return {
    profile: "ros1",
    channels: connections.map((each) => ({ ...each, messageCount: counts.get(each.id) ?? 0 })),
    blocks: blocks.filter(({ channelIds }) => channelIds?.length),
  };
}
