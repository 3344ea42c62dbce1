import { earlier, later } from "../time";
import type { MessageBatch } from "./batch";
import type { ByteSource, ReadOptions } from "./byte-source";
import type { TimeSpan } from "./source";

/** A stretch of a file that is read and unpacked as a whole, such as an MCAP chunk. */
export interface Block extends TimeSpan {
  readonly file: ByteSource;
  readonly offset: number;
  /** 0 for a block that lies scattered, and whose `unpack` reads the file for itself. */
  readonly length: number;
  /** The channels with messages in the block; absent where the index does not say. */
  readonly channelIds?: readonly number[];
  /** Gives all the block's messages, in any order. A throw costs this block only. */
  unpack(bytes: Uint8Array, options?: ReadOptions): MessageBatch | Promise<MessageBatch>;
}

export function spanOf(spans: readonly TimeSpan[]): TimeSpan | undefined {
  if (spans.length === 0) return undefined;
  return {
    start: spans.map(({ start }) => start).reduce(earlier),
    end: spans.map(({ end }) => end).reduce(later),
  };
}

export function holdsAny(block: Block, channelIds: ReadonlySet<number>): boolean {
  return block.channelIds?.some((id) => channelIds.has(id)) ?? channelIds.size > 0;
}
