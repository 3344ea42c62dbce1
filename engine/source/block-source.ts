import { messageOf, type ReportProblem } from "../problem";
import { compareNanos, type Nanos } from "../time";
import { LruCache } from "../util/lru-cache";
import {
  batchOf,
  EMPTY_BATCH,
  mergeBatches,
  messagesOf,
  pickRows,
  retainedBytes,
  rowsThrough,
  selectChannels,
  sliceBatch,
  sortByTime,
  type MessageBatch,
  type RawMessage,
} from "./batch";
import { holdsAny, type Block } from "./block";
import { ReadAhead } from "./read-ahead";
import type { MessageQuery, Source, SourceInfo } from "./source";

const CACHE_BYTES = 64 << 20;

/** The Source of every file format: a format only has to list its blocks. */
export class BlockSource implements Source {
  readonly info: SourceInfo;
  readonly #blocks: readonly Block[];
  readonly #report: ReportProblem;
  readonly #cache = new LruCache<Block, MessageBatch>(CACHE_BYTES, retainedBytes);
  readonly close: () => Promise<void>;

  constructor(
    info: SourceInfo,
    blocks: readonly Block[],
    report: ReportProblem,
    close: () => Promise<void>,
  ) {
    this.info = info;
    this.#blocks = blocks.toSorted((a, b) => compareNanos(a.start, b.start));
    this.#report = report;
    this.close = close;
  }

  async *read(query: MessageQuery): AsyncGenerator<MessageBatch, void> {
    const { channelIds, start = -(2n ** 63n), end = 2n ** 63n } = query;
    const blocks = this.#blocks.filter(
      (block) => block.end >= start && block.start <= end && holdsAny(block, channelIds),
    );
    const readAhead = new ReadAhead(blocks);
    let open: MessageBatch[] = [];
    for (const [index, block] of blocks.entries()) {
      const whole = await this.#load(block, () => readAhead.take(index), query.bulk);
      const inSpan = sliceBatch(whole, rowsThrough(whole, start - 1n), rowsThrough(whole, end));
      open.push(selectChannels(inSpan, channelIds));

      // No block still to come can precede a message from before the next one starts.
      const settled = blocks[index + 1]?.start ?? end;
      const cuts = open.map((batch) => rowsThrough(batch, settled));
      const ready = mergeBatches(open.map((batch, at) => sliceBatch(batch, 0, cuts[at])));
      open = open.map((batch, at) => sliceBatch(batch, cuts[at]!)).filter(({ count }) => count > 0);
      if (ready.count > 0) yield ready;
    }
  }

  async latest(channelIds: ReadonlySet<number>, time: Nanos): Promise<MessageBatch> {
    const found = new Map<number, RawMessage>();
    for (const block of this.#blocks.toReversed()) {
      if (block.start > time) continue;
      const improvable = (block.channelIds ?? [...channelIds]).filter((id) => {
        const best = found.get(id)?.logTime;
        return channelIds.has(id) && (best === undefined || (best < block.end && best < time));
      });
      if (improvable.length === 0) continue;
      const batch = await this.#load(block, () => block.file.read(block.offset, block.length));
      const through = sliceBatch(batch, 0, rowsThrough(batch, time));
      const rows = improvable.map((id) => through.channelIds.lastIndexOf(id));
      const present = rows.filter((row) => row >= 0).sort((a, b) => a - b);
      for (const message of messagesOf(pickRows(batch, present))) {
        const best = found.get(message.channelId);
        if (!best || best.logTime < message.logTime) found.set(message.channelId, message);
      }
    }
    return sortByTime(batchOf([...found.values()]));
  }

  async #load(block: Block, fetch: () => Promise<Uint8Array>, bulk = false): Promise<MessageBatch> {
    const cached = this.#cache.get(block);
    if (cached) return cached;
    try {
      const batch = sortByTime(await block.unpack(await fetch()));
      if (!bulk) this.#cache.set(block, batch);
      return batch;
    } catch (error) {
      const where = `${block.file.name}: the messages at offset ${block.offset}`;
      this.#report({ severity: "error", message: `${where} were skipped: ${messageOf(error)}` });
      return EMPTY_BATCH;
    }
  }
}
