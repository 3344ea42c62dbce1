import { messageOf, type ReportProblem } from "../problem";
import { compareNanos, earlier, later, type Nanos } from "../time";
import { own } from "../util/buffer-pool";
import { LruCache } from "../util/lru-cache";
import {
  EMPTY_BATCH,
  packBatches,
  retainedBytes,
  rowsThrough,
  selectChannels,
  sliceBatch,
  sliceByTime,
  sortByTime,
  type MessageBatch,
} from "./batch";
import { holdsAny, type Block } from "./block";
import type { ReadOptions } from "./byte-source";
import { compareRuns, mergeRuns, type Run } from "./merge";
import { ReadAhead } from "./read-ahead";
import type { MessageQuery, Source } from "./source";

const CACHE_BYTES = 32 << 20;

interface Entry {
  /** Replaced by one that lists its channels, once they are known. */
  block: Block;
  /** The block's place in the order of writing. */
  readonly rank: number;
}

/** The messages of every file format: a format only has to list its blocks, as they were written. */
export class BlockSource implements Pick<Source, "read" | "latest"> {
  /** The last to end comes first. */
  readonly #entries: readonly Entry[];
  readonly #report: ReportProblem;
  readonly #cache = new LruCache<Entry, MessageBatch>(CACHE_BYTES, retainedBytes);

  constructor(blocks: readonly Block[], report: ReportProblem) {
    this.#entries = blocks
      .map((block, rank) => ({ block, rank }))
      .sort((a, b) => compareNanos(b.block.end, a.block.end) || b.rank - a.rank);
    this.#report = report;
  }

  async *read(query: MessageQuery): AsyncGenerator<MessageBatch, void> {
    const { channelIds, bulk, borrows, start = -(2n ** 63n), end = 2n ** 63n } = query;
    const wanted = this.#entries
      .filter(
        ({ block }) => block.end >= start && block.start <= end && holdsAny(block, channelIds),
      )
      .map((entry) => ({ entry, rank: entry.rank, start: later(entry.block.start, start) }))
      .sort(compareRuns);
    const stop = new AbortController();
    const options = { bulk, borrows, signal: stop.signal };
    const readAhead = new ReadAhead(
      wanted.map(({ entry }) => entry.block),
      options,
    );
    const runs = wanted.map(({ entry, ...place }, index): Run => {
      let loads = 0;
      return {
        ...place,
        load: async (from) => {
          const fetch = loads++ === 0 ? () => readAhead.take(index) : undefined;
          const whole = await this.#load(entry, options, fetch);
          return selectChannels(sliceByTime(whole, from, end), channelIds);
        },
      };
    });
    try {
      yield* mergeRuns(runs);
    } finally {
      stop.abort();
    }
  }

  async latest(channelIds: ReadonlySet<number>, time: Nanos): Promise<MessageBatch> {
    const found = new Map<
      number,
      { start: Nanos; rank: number; row: number; message: MessageBatch }
    >();
    const beats = (id: number, start: Nanos, rank: number) => {
      const best = found.get(id);
      return !best || compareRuns({ start, rank }, best) > 0;
    };
    let oldest: Nanos | undefined;
    for (const entry of this.#entries) {
      const { block, rank } = entry;
      if (oldest !== undefined && block.end < oldest) break;
      if (block.start > time) continue;
      const improvable = (block.channelIds ?? [...channelIds]).filter(
        (id) => channelIds.has(id) && beats(id, earlier(block.end, time), rank),
      );
      if (improvable.length === 0) continue;
      const batch = await this.#load(entry, {});
      const through = batch.channelIds.subarray(0, rowsThrough(batch, time));
      for (const id of improvable) {
        const row = through.lastIndexOf(id);
        const start = batch.logTimes[row];
        if (start === undefined || !beats(id, start, rank)) continue;
        // A copy, so that the block can be let go.
        found.set(id, {
          start,
          rank,
          row,
          message: packBatches([sliceBatch(batch, row, row + 1)]),
        });
      }
      if (found.size === channelIds.size) {
        oldest = [...found.values()].map(({ start }) => start).reduce(earlier);
      }
    }
    const inOrder = [...found.values()].sort((a, b) => compareRuns(a, b) || a.row - b.row);
    return packBatches(inOrder.map(({ message }) => message));
  }

  async #load(
    entry: Entry,
    options: ReadOptions & Pick<MessageQuery, "borrows">,
    fetch = () => entry.block.file.read(entry.block.offset, entry.block.length, options),
  ): Promise<MessageBatch> {
    const cached = this.#cache.get(entry);
    if (cached) return cached;
    const { block } = entry;
    try {
      const batch = sortByTime(await block.unpack(await fetch(), options));
      if (sliceByTime(batch, block.start, block.end).count < batch.count) {
        throw new Error("their times are not those that the index gives");
      }
      if (!block.channelIds) entry.block = { ...block, channelIds: [...new Set(batch.channelIds)] };
      if (!options.bulk) this.#cache.set(entry, batch);
      else if (options.borrows) own(batch.bytes);
      return batch;
    } catch (error) {
      const where = `${block.file.name}: the messages at offset ${block.offset}`;
      this.#report({ severity: "error", message: `${where} were skipped: ${messageOf(error)}` });
      return EMPTY_BATCH;
    }
  }
}
