import { compareNanos, type Nanos } from "../time";
import { release } from "../util/buffer-pool";
import { firstIndexWhere } from "../util/search";
import {
  mergeBatches,
  packBatches,
  retainedBytes,
  rowsThrough,
  sliceBatch,
  type MessageBatch,
} from "./batch";

/** What overlapping blocks may keep in memory while they wait for their turn. */
const OPEN_BYTES = 192 << 20;

/** Messages that are not in memory yet. */
export interface Run {
  /** None of its messages is earlier. */
  readonly start: Nanos;
  /** Of two messages with one time, that of the lower rank goes first. */
  readonly rank: number;
  /** The messages from `start` on, sorted. Called again where they had to be let go. */
  load(start: Nanos): Promise<MessageBatch>;
}

interface OpenRun {
  readonly run: Run;
  batch: MessageBatch;
}

export function compareRuns(a: Omit<Run, "load">, b: Omit<Run, "load">): number {
  return compareNanos(a.start, b.start) || a.rank - b.rank;
}

/** Merges runs, given in `compareRuns` order, loading each only when its time has come. */
export async function* mergeRuns(
  runs: readonly Run[],
  budget = OPEN_BYTES,
): AsyncGenerator<MessageBatch, void> {
  const waiting = runs.toReversed();
  let open: OpenRun[] = [];
  for (let run; (run = waiting.pop());) {
    open.push({ run, batch: await run.load(run.start) });
    open.sort((a, b) => a.run.rank - b.run.rank);
    const next = waiting.at(-1);
    const ready = mergeBatches(open.map((each) => takeBefore(each, next)));
    if (ready.count > 0) yield ready;
    for (const { batch } of open) if (batch.count === 0) release(batch.bytes);
    open = open.filter(({ batch }) => batch.count > 0);

    const held = open.reduce((sum, { batch }) => sum + retainedBytes(batch), 0);
    if (open.length < 2 || held <= budget) continue;
    for (const each of open) {
      const rest = shorten(each, budget / 2 / open.length);
      if (!rest) continue;
      const place = firstIndexWhere(waiting.length, (at) => compareRuns(waiting[at]!, rest) < 0);
      waiting.splice(place, 0, rest);
    }
  }
}

/** Removes and gives the messages that nothing in `next`, or after it, can precede. */
function takeBefore(open: OpenRun, next: Run | undefined): MessageBatch {
  const { run, batch } = open;
  const cut = next
    ? rowsThrough(batch, next.start - (run.rank <= next.rank ? 0n : 1n))
    : batch.count;
  open.batch = sliceBatch(batch, cut);
  return sliceBatch(batch, 0, cut);
}

/** Keeps a copy of the first messages, up to that many bytes, and gives a run for the others. */
function shorten(open: OpenRun, bytes: number): Run | undefined {
  const ROW_ALLOWANCE = 48;
  const { run, batch } = open;
  let fitting = 0;
  for (let used = 0; fitting < batch.count; fitting++) {
    used += batch.sizes[fitting]! + ROW_ALLOWANCE;
    if (used > bytes) break;
  }
  const start = batch.logTimes[fitting];
  const kept = start === undefined ? batch.count : rowsThrough(batch, start - 1n);
  open.batch = packBatches([sliceBatch(batch, 0, kept)]);
  if (start === undefined) return undefined;
  // What an earlier shortening has set aside is not this run's to load again.
  const end = batch.logTimes[batch.count - 1]!;
  return {
    start,
    rank: run.rank,
    async load(from) {
      const loaded = await run.load(from);
      return sliceBatch(loaded, 0, rowsThrough(loaded, end));
    },
  };
}
