import { batchOf, messagesOf, type MessageBatch, type RawMessage } from "../../source/batch";
import { viewOf } from "../../util/bytes";
import { loadZstd } from ".";
import type { FileIndex } from "../format";
import { checkSize } from "../limits";
import { isZstd, largestContent } from "./zstd-frame";

/** rosbag2 can compress each message by itself. No CDR message starts as a zstd frame does. */
export function withMessagesDecompressed(index: FileIndex): FileIndex {
  const cdrIds = new Set(
    index.channels.filter((each) => each.encoding === "cdr").map(({ id }) => id),
  );
  if (cdrIds.size === 0) return index;
  return {
    ...index,
    blocks: index.blocks.map((block) => ({
      ...block,
      unpack: async (bytes, options) => decompressRows(await block.unpack(bytes, options), cdrIds),
    })),
  };
}

async function decompressRows(
  batch: MessageBatch,
  ids: ReadonlySet<number>,
): Promise<MessageBatch> {
  const view = viewOf(batch.bytes);
  const isCompressed = (row: number) =>
    isZstd(view, batch.offsets[row]!, batch.sizes[row]!) && ids.has(batch.channelIds[row]!);
  let firstCompressed = 0;
  while (firstCompressed < batch.count && !isCompressed(firstCompressed)) firstCompressed++;
  if (firstCompressed === batch.count) return batch;

  const zstd = await loadZstd();
  const messages: RawMessage[] = [];
  let total = 0;
  for (const message of messagesOf(batch)) {
    let { data } = message;
    if (isCompressed(messages.length)) {
      try {
        const room = largestContent(viewOf(data));
        checkSize(total + room, "the block");
        data = zstd.decompress(data, room);
        total += data.length;
      } catch {
        // Left as it is, it costs this message only, and the codec reports it as malformed.
      }
    }
    messages.push({ ...message, data });
  }
  return batchOf(messages);
}
