import type { ByteSource } from "../../source/byte-source";
import { viewOf } from "../../util/bytes";
import { BlockList } from "../block-list";
import { FileWindow } from "../file-window";
import type { FileIndex, OpenOptions } from "../format";
import { partSkipped, scanStopped } from "../scan-problems";
import {
  chunkRecords,
  Header,
  indexMessages,
  OP,
  readConnection,
  recordAt,
  unpackChunk,
  type Connection,
} from "./records";

/** Builds the index by reading every record from `start`, as far as the file makes sense. */
export async function scan(
  file: ByteSource,
  start: number,
  options: OpenOptions,
): Promise<FileIndex> {
  const window = new FileWindow(file, options.onProgress);
  const blocks = new BlockList(file, (bytes) => indexMessages(bytes));
  const connections = new Map<number, Connection>();
  const lengthAt = async (at: number) => viewOf(await window.read(at, 4)).getUint32(0, true);

  let offset = start;
  try {
    while (offset < file.size) {
      const headerLength = await lengthAt(offset);
      const dataAt = 4 + headerLength + 4;
      const head = viewOf(await window.read(offset, dataAt));
      const header = new Header(head, 4, 4 + headerLength);
      const length = dataAt + head.getUint32(dataAt - 4, true);
      const isUnfinished = length === dataAt || offset + length > file.size;

      if (header.op === OP.chunk && isUnfinished) {
        // A chunk gets its sizes when it is closed. Uncompressed, its records can still be read.
        const isLast = offset + dataAt === file.size;
        if (header.text("compression") !== "none" && !isLast) {
          throw new Error("the last chunk is compressed and was never finished");
        }
        blocks.endStretch();
        offset += dataAt;
        continue;
      }
      const bytes = await window.read(offset, length);
      if (header.op === OP.chunk) {
        try {
          const messages = indexMessages(await chunkRecords(bytes), connections);
          blocks.addPacked({ offset, length, unpack: unpackChunk }, messages);
        } catch (error) {
          options.report(partSkipped(file, "chunk", offset, error));
        }
      } else if (header.op === OP.message) {
        blocks.addLoose(header.uint32("conn"), header.time("time"), offset, offset + length);
      } else if (header.op === OP.connection) {
        const view = viewOf(bytes);
        connections.set(header.uint32("conn"), readConnection(view, recordAt(view, 0)));
      }
      offset += length;
    }
  } catch (error) {
    options.report(scanStopped(file, offset, error));
  }

  const listed = blocks.finish();
  const channels = [...connections.values()].map((each) => ({
    ...each,
    messageCount: blocks.count(each.id),
  }));
  return { profile: "ros1", channels, blocks: listed };
}
