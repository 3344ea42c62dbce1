import {
  batchOf,
  payloadAt,
  retainedBytes,
  selectChannels,
  sliceByTime,
  sortByTime,
  type MessageBatch,
  type RawMessage,
} from "../source/batch";
import type { MessageQuery, TimeSpan } from "../source/source";
import { later, NANOS_PER_SECOND, type Nanos } from "../time";
import { startsWith } from "../util/bytes";
import { firstIndexWhere } from "../util/search";

export interface BufferLimits {
  readonly duration: Nanos;
  readonly bytes: number;
}

export const DEFAULT_LIMITS: BufferLimits = { duration: 300n * NANOS_PER_SECOND, bytes: 512 << 20 };
/** What a block's objects cost, which outweighs the messages of a slow topic. */
const BLOCK_OVERHEAD_BYTES = 1024;
/** Old blocks go this share of the limits at a time, which is cheaper than one by one. */
const TRIM_SHARE = 50;
const MOST_ACCUMULATED = 1000;

const endOf = (block: MessageBatch) => block.logTimes[block.count - 1]!;
const costOf = (block: MessageBatch) => retainedBytes(block) + BLOCK_OVERHEAD_BYTES;

function copyOfRow(block: MessageBatch, row: number): RawMessage {
  return {
    channelId: block.channelIds[row]!,
    logTime: block.logTimes[row]!,
    publishTime: block.publishTimes[row]!,
    data: payloadAt(block, row).slice(),
  };
}

/**
 * The last minutes of a live source. Of what is older it keeps each channel's last message, and all
 * distinct messages of an accumulating channel, so that latched data outlives the buffer.
 */
export class LiveBuffer {
  readonly #limits: BufferLimits;
  readonly #blocks: MessageBatch[] = [];
  readonly #carried = new Map<number, RawMessage>();
  readonly #accumulated = new Map<number, RawMessage[]>();
  /** When each channel first had a message, which spares a search for those that had none. */
  readonly #firstTimes = new Map<number, Nanos>();
  #pending: RawMessage[] = [];
  /** The earliest time that the next message can have. */
  #floor: Nanos | undefined;
  #bytes = 0;
  /** Of what has been sealed. It starts just before the first message. */
  span: TimeSpan | undefined;

  constructor(limits: BufferLimits) {
    this.#limits = limits;
  }

  /** Arrival order is kept: a late message gets the time reached, with its own as `publishTime`. */
  add(channelId: number, time: Nanos, data: Uint8Array, accumulates: boolean): void {
    this.advance(time);
    const message = { channelId, logTime: this.#floor!, publishTime: time, data };
    this.#pending.push(message);
    if (!this.#firstTimes.has(channelId)) this.#firstTimes.set(channelId, message.logTime);
    if (accumulates) this.#accumulate(message);
  }

  advance(time: Nanos): void {
    this.span ??= { start: later(0n, time - 1n), end: later(0n, time - 1n) };
    if (this.#floor === undefined || time > this.#floor) this.#floor = later(time, 1n);
  }

  /** Makes what has been added readable, and gives it. Nothing later will share a time with it. */
  seal(): MessageBatch {
    const block = batchOf(this.#pending);
    this.#pending = [];
    if (!this.span) return block;
    if (block.count > 0) this.#blocks.push(block);
    this.#bytes += block.count > 0 ? costOf(block) : 0;
    const end = this.#floor!;
    this.#floor = end + 1n;
    this.span = { start: this.#trim(this.span.start, end), end };
    return block;
  }

  *read({ channelIds, start = 0n, end = this.span?.end ?? 0n }: MessageQuery) {
    const pick = (block: MessageBatch) =>
      selectChannels(sliceByTime(block, start, end), channelIds);
    const first = this.span?.start ?? 0n;
    const from = firstIndexWhere(this.#blocks.length, (at) => endOf(this.#blocks[at]!) >= start);
    // A copy of the list, since blocks come and go while the reader is away.
    const blocks = this.#blocks.slice(from);
    if (start <= first) blocks.unshift(this.#before(first, channelIds));
    for (let block; (block = blocks.shift()) && !(block.logTimes[0]! > end);) {
      const picked = pick(block);
      if (picked.count > 0) yield picked;
    }
  }

  /** For an accumulating channel, all its messages so far. */
  latest(channelIds: ReadonlySet<number>, time: Nanos): MessageBatch {
    const begun = [...channelIds].filter((id) => (this.#firstTimes.get(id) ?? time + 1n) <= time);
    const sought = new Set(begun.filter((id) => !this.#accumulated.has(id)));
    const found = lastMessages(this.#blocks, sought, time);
    const carried = [...sought].flatMap((id) => this.#carried.get(id) ?? []);
    const accumulated = begun.flatMap((id) => this.#accumulated.get(id) ?? []);
    const all = [...accumulated, ...carried, ...found];
    return sortByTime(batchOf(all.filter(({ logTime }) => logTime <= time)));
  }

  #before(time: Nanos, channelIds: ReadonlySet<number>): MessageBatch {
    const kept = [...channelIds].flatMap(
      (id) => this.#accumulated.get(id) ?? this.#carried.get(id) ?? [],
    );
    return sortByTime(batchOf(kept.filter(({ logTime }) => logTime <= time)));
  }

  #accumulate(message: RawMessage): void {
    const { channelId, data } = message;
    const kept = this.#accumulated.get(channelId) ?? [];
    if (kept.some((it) => it.data.length === data.length && startsWith(it.data, data))) return;
    kept.push({ ...message, data: data.slice() });
    // The first ones are from the publishers that sent only once.
    kept.splice(MOST_ACCUMULATED / 2, kept.length - MOST_ACCUMULATED);
    this.#accumulated.set(channelId, kept);
  }

  /** Gives the new start. */
  #trim(start: Nanos, end: Nanos): Nanos {
    const { bytes, duration } = this.#limits;
    if (this.#bytes <= bytes && end - start <= duration) return start;
    let cut = later(start, end - duration + duration / BigInt(TRIM_SHARE));
    const gone: MessageBatch[] = [];
    // The newest block stays, since playback has yet to read it.
    for (const block of this.#blocks.slice(0, -1)) {
      if (block.logTimes[0]! > cut && this.#bytes <= bytes - bytes / TRIM_SHARE) break;
      gone.push(block);
      this.#bytes -= costOf(block);
      cut = later(cut, endOf(block));
    }
    this.#blocks.splice(0, gone.length);
    for (const message of lastMessages(gone, new Set(this.#firstTimes.keys()), cut))
      this.#carried.set(message.channelId, message);
    const next = this.#blocks[0]?.logTimes[0];
    return next === undefined ? cut : next - 1n;
  }
}

/** Each channel that is found is taken out of `sought`. */
function lastMessages(blocks: readonly MessageBatch[], sought: Set<number>, time: Nanos) {
  const found: RawMessage[] = [];
  let at = firstIndexWhere(blocks.length, (index) => blocks[index]!.logTimes[0]! > time);
  while (--at >= 0 && sought.size > 0) {
    const block = sliceByTime(blocks[at]!, 0n, time);
    for (let row = block.count - 1; row >= 0; row--)
      if (sought.delete(block.channelIds[row]!)) found.push(copyOfRow(block, row));
  }
  return found.reverse();
}
