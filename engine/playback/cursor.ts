import { EMPTY_BATCH, rowsThrough, sliceBatch, type MessageBatch } from "../source/batch";
import type { Source } from "../source/source";
import type { Nanos } from "../time";

/** A position in a source, from which playback takes messages a stretch of time at a go. */
export class Cursor {
  readonly channelIds: ReadonlySet<number>;
  readonly #batches: AsyncGenerator<MessageBatch, void>;
  #ahead = EMPTY_BATCH;

  /** Starts just after `time`. */
  constructor(source: Source, channelIds: ReadonlySet<number>, time: Nanos) {
    this.channelIds = channelIds;
    this.#batches = source.read({ channelIds, start: time + 1n });
  }

  /** The time of the next message, if there is one. */
  async peek(): Promise<Nanos | undefined> {
    if (this.#ahead.count === 0) this.#ahead = (await this.#batches.next()).value ?? EMPTY_BATCH;
    return this.#ahead.logTimes[0];
  }

  /**
   * Takes the messages up to `target`. Once `shouldStop` says so it settles for an earlier time,
   * which it returns; that never splits messages of equal time.
   */
  async take(
    target: Nanos,
    shouldStop: () => boolean,
  ): Promise<{ batches: MessageBatch[]; time: Nanos }> {
    const batches: MessageBatch[] = [];
    let time = target;
    for (let next; (next = await this.peek()) !== undefined && next <= time;) {
      if (batches.length > 0 && shouldStop()) time = next;
      const rows = rowsThrough(this.#ahead, time);
      batches.push(sliceBatch(this.#ahead, 0, rows));
      this.#ahead = sliceBatch(this.#ahead, rows);
    }
    return { batches, time };
  }

  close(): void {
    void this.#batches.return();
  }
}
