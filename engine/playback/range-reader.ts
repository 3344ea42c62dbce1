import {
  retainedBytes,
  rowsThrough,
  selectChannels,
  sliceBatch,
  type MessageBatch,
} from "../source/batch";
import type { Source, TimeSpan } from "../source/source";
import type { Nanos } from "../time";
import { nextTask, Notifier, sleep } from "../util/async";
import { release, retain } from "../util/buffer-pool";
import { unionOf } from "../util/sets";

/** Requests that come this close together share a pass. */
const GATHER_MS = 10;
const LONGEST_SLICE_MS = 8;
const MOST_QUEUED_BYTES = 32 << 20;
/** A span this short lies near the playhead, so its blocks are worth caching. */
const LONGEST_CACHED_SPAN = 2_000_000_000n;

/** One reader's place in a shared pass. */
interface Rider {
  readonly channelIds: ReadonlySet<number>;
  readonly queue: MessageBatch[];
  state: "riding" | "arrived" | "left behind" | "gone";
  error?: unknown;
}

/** Reads whole topics. One pass over the source serves all who ask together, and playback goes first. */
export class RangeReader {
  readonly #source: Source;
  readonly #whenPlayerIdle: () => Promise<void>;
  readonly #changed = new Notifier();
  #boarding: Rider[] = [];
  #sliceStart = 0;

  constructor(source: Source, whenPlayerIdle: () => Promise<void>) {
    this.#source = source;
    this.#whenPlayerIdle = whenPlayerIdle;
  }

  /** A batch is valid until the next one is asked for. */
  async *read(channelIds: ReadonlySet<number>): AsyncGenerator<MessageBatch, void> {
    const rider: Rider = { channelIds, queue: [], state: "riding" };
    if (this.#boarding.push(rider) === 1) void this.#drivePass();
    let lastTime: Nanos | undefined;
    let seenAtLastTime = 0;
    try {
      while (true) {
        await this.#changed.until(() => rider.queue.length > 0 || rider.state !== "riding");
        const batch = rider.queue.shift();
        if (!batch) break;
        const time = batch.logTimes.at(-1)!;
        const tied = batch.count - rowsThrough(batch, time - 1n);
        seenAtLastTime = time === lastTime ? seenAtLastTime + tied : tied;
        lastTime = time;
        this.#changed.notify();
        yield batch;
        release(batch.bytes);
      }
      if (rider.error) throw rider.error as Error;
      if (rider.state === "left behind") yield* this.#resume(channelIds, lastTime, seenAtLastTime);
    } finally {
      rider.state = "gone";
      this.#changed.notify();
    }
  }

  /** A pass of its own over a stretch of time. */
  async *readSpan(channelIds: ReadonlySet<number>, span: TimeSpan) {
    const bulk = span.end - span.start > LONGEST_CACHED_SPAN;
    await this.#whenPlayerIdle();
    for await (const batch of this.#source.read({ channelIds, ...span, bulk })) {
      yield batch;
      await this.giveWay();
    }
  }

  async #drivePass(): Promise<void> {
    await sleep(GATHER_MS);
    const riders = this.#boarding.splice(0);
    const riding = () => riders.filter(({ state }) => state === "riding");
    const channelIds = unionOf(riders.map((rider) => rider.channelIds));
    try {
      for await (const batch of this.#source.read({ channelIds, bulk: true, borrows: true })) {
        for (const rider of riding()) offer(rider, batch);
        this.#changed.notify();
        await this.giveWay();
        // The quickest rider sets the pace.
        await this.#changed.until(
          () => riding().length === 0 || riding().some(({ queue }) => queue.length === 0),
        );
        if (riding().length === 0) break;
      }
    } catch (error) {
      for (const rider of riding()) rider.error = error;
    }
    for (const rider of riding()) rider.state = "arrived";
    this.#changed.notify();
  }

  async *#resume(channelIds: ReadonlySet<number>, start: Nanos | undefined, skip: number) {
    for await (const batch of this.#source.read({ channelIds, start, bulk: true })) {
      const skipped = Math.min(skip, batch.count);
      skip -= skipped;
      if (skipped < batch.count) yield sliceBatch(batch, skipped);
      await this.giveWay();
    }
  }

  /** For any long read, between its batches. */
  async giveWay(): Promise<void> {
    if (performance.now() - this.#sliceStart < LONGEST_SLICE_MS) return;
    await nextTask();
    await this.#whenPlayerIdle();
    this.#sliceStart = performance.now();
  }
}

function offer(rider: Rider, batch: MessageBatch): void {
  const queued = rider.queue.reduce((sum, each) => sum + retainedBytes(each), 0);
  if (queued > MOST_QUEUED_BYTES) {
    rider.state = "left behind";
    return;
  }
  const own = selectChannels(batch, rider.channelIds);
  if (own.count === 0) return;
  retain(own.bytes);
  rider.queue.push(own);
}
