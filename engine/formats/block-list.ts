import { sliceByTime, sortByTime, type MessageBatch } from "../source/batch";
import type { Block } from "../source/block";
import type { ByteSource } from "../source/byte-source";
import type { TimeSpan } from "../source/source";
import { compareNanos, NANOS_PER_SECOND, type Nanos } from "../time";
import { checkSize } from "./limits";

export const BLOCK_BYTES = 1 << 20;
const MOST_SPLITS = 4;

type Place = Pick<Block, "offset" | "length" | "unpack">;

/** Turns the messages that a scan comes across into blocks and counts. */
export class BlockList {
  readonly #file: ByteSource;
  readonly #unpack: Block["unpack"];
  readonly #blocks: Block[] = [];
  readonly #counts = new Map<number, number>();
  #channelIds: number[] = [];
  #times: Nanos[] = [];
  #offset = 0;
  #end = 0;

  /** `unpack` takes a stretch of the file that starts and ends with a message from `addLoose`. */
  constructor(file: ByteSource, unpack: Block["unpack"]) {
    this.#file = file;
    this.#unpack = unpack;
  }

  /** A message that lies directly in the file, from `offset` up to `end`. */
  addLoose(channelId: number, time: Nanos, offset: number, end: number): void {
    checkSize(end - offset, "a message");
    if (end - this.#offset > BLOCK_BYTES) this.endStretch();
    if (this.#times.length === 0) this.#offset = offset;
    this.#end = end;
    this.#channelIds.push(channelId);
    this.#times.push(time);
  }

  /** Call before bytes that `unpack` must not see. */
  endStretch(): void {
    const place = { offset: this.#offset, length: this.#end - this.#offset, unpack: this.#unpack };
    const messages = { channelIds: this.#channelIds, logTimes: BigInt64Array.from(this.#times) };
    this.#channelIds = [];
    this.#times = [];
    this.#add(place, messages);
  }

  /** Messages that are unpacked as one, such as those of a chunk. */
  addPacked(place: Place, messages: Messages): void {
    this.endStretch();
    this.#add(place, messages);
  }

  count(channelId: number): number {
    return this.#counts.get(channelId) ?? 0;
  }

  finish(): Block[] {
    this.endStretch();
    return this.#blocks;
  }

  #add(place: Place, { channelIds, logTimes }: Messages): void {
    const spans = clusters(logTimes);
    const members = spans.map(() => new Set<number>());
    for (let row = 0; row < logTimes.length; row++) {
      const id = channelIds[row]!;
      this.#counts.set(id, this.count(id) + 1);
      const time = logTimes[row]!;
      members[spans.length === 1 ? 0 : spans.findIndex(({ end }) => time <= end)]!.add(id);
    }
    spans.forEach((span, index) => {
      const unpack = spans.length === 1 ? place.unpack : within(span, place.unpack);
      const ids = [...members[index]!];
      this.#blocks.push({ file: this.#file, ...place, ...span, channelIds: ids, unpack });
    });
  }
}

interface Messages {
  readonly channelIds: ArrayLike<number>;
  readonly logTimes: MessageBatch["logTimes"];
}

/**
 * Splits times at gaps that dwarf their usual spread. A stray stamp, of which a ULog has some in
 * every stretch, would otherwise make its block overlap all others and be read for any time.
 */
function clusters(times: BigInt64Array): TimeSpan[] {
  if (times.length === 0) return [];
  const sorted = times.toSorted();
  const quartile = (which: number) => sorted[Math.floor(((sorted.length - 1) * which) / 4)]!;
  const wide = 4n * (quartile(3) - quartile(2)) + NANOS_PER_SECOND;
  const gapBefore = (row: number) => sorted[row]! - sorted[row - 1]!;
  const gaps: number[] = [];
  for (let row = 1; row < sorted.length; row++) if (gapBefore(row) > wide) gaps.push(row);
  const widest = gaps
    .sort((a, b) => compareNanos(gapBefore(b), gapBefore(a)))
    .slice(0, MOST_SPLITS);
  const firsts = [0, ...widest.sort((a, b) => a - b)];
  return firsts.map((first, index) => ({
    start: sorted[first]!,
    end: sorted[(firsts[index + 1] ?? sorted.length) - 1]!,
  }));
}

function within({ start, end }: TimeSpan, unpack: Block["unpack"]): Block["unpack"] {
  return async (bytes, options) =>
    sliceByTime(sortByTime(await unpack(bytes, options)), start, end);
}
