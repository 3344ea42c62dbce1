import type { MessageBatch } from "./batch";
import type { ByteSource } from "./byte-source";
import type { TimeSpan } from "./source";

/** A stretch of a file that is read and unpacked as a whole, such as an MCAP chunk. */
export interface Block extends TimeSpan {
  readonly file: ByteSource;
  readonly offset: number;
  readonly length: number;
  /** The channels with messages in the block; absent where the index does not say. */
  readonly channelIds?: readonly number[];
  /** Gives all the block's messages, in any order. A throw costs this block only. */
  unpack(bytes: Uint8Array): MessageBatch | Promise<MessageBatch>;
}

export function holdsAny(block: Block, channelIds: ReadonlySet<number>): boolean {
  return block.channelIds?.some((id) => channelIds.has(id)) ?? channelIds.size > 0;
}
