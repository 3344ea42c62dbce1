import { messageOf, type ReportProblem } from "../problem";
import { mergeBatches, type MessageBatch } from "../source/batch";
import type { Source, TimeSpan } from "../source/source";
import { clampTime, earlier, type Nanos } from "../time";
import { Notifier, sleep } from "../util/async";
import { clamp } from "../util/numbers";
import { sameMembers, unionOf } from "../util/sets";
import { Cursor } from "./cursor";
import type { Feed } from "./feed";
import { FASTEST_SPEED, SLOWEST_SPEED, type PlaybackState } from "./state";

const TICK_MS = 1000 / 60;
/** A tick reads for no longer than this, so that panels keep moving when the disk cannot keep up. */
const LONGEST_READ_MS = 50;
/** After a longer stall, playback goes on from where it was rather than leap ahead. */
const LONGEST_CATCH_UP_MS = 500;

export type Step = { readonly by: Nanos } | { readonly toMessage: "next" | "previous" };

/** Owns the clock, and moves messages from the source into the feeds as it runs. */
export class Player {
  readonly #source: Source;
  readonly #onChange: (state: PlaybackState) => void;
  readonly #report: ReportProblem;
  readonly #feeds = new Set<Feed>();
  readonly #work = new Notifier();
  readonly #turnEnded = new Notifier();
  #state: PlaybackState;
  #cursor: Cursor | undefined;
  #steps: Step[] = [];
  /** Counts seeks, so that a read which one has overtaken can be thrown away. */
  #seeks = 0;
  #lastTick = 0;
  #isReading = false;
  #isClosed = false;

  constructor(
    source: Source,
    span: TimeSpan,
    onChange: (state: PlaybackState) => void,
    report: ReportProblem,
  ) {
    this.#source = source;
    this.#onChange = onChange;
    this.#report = report;
    this.#state = { span, time: span.start, isPlaying: false, speed: 1, loops: false };
    void this.#run();
  }

  get state(): PlaybackState {
    return this.#state;
  }

  add(feed: Feed): void {
    this.#feeds.add(feed);
    this.wake();
  }

  remove(feed: Feed): void {
    this.#feeds.delete(feed);
  }

  /** To be called when a feed's subscriptions have changed. */
  wake(): void {
    this.#work.notify();
  }

  play(): void {
    const { time, span, isPlaying } = this.#state;
    if (isPlaying) return;
    if (this.#isLive ? time < span.start : time >= span.end) this.seek(span.start);
    this.#lastTick = performance.now();
    this.#update({ isPlaying: true });
  }

  pause(): void {
    this.#update({ isPlaying: false, ...(this.#isLive && { follows: false }) });
  }

  /** Leaps to the end of a live source, and keeps to it. */
  follow(span = this.#state.span): void {
    this.#update({ span, isPlaying: true, follows: true });
    this.#steps = [];
    this.#jump(span.end);
  }

  /** A live source has more. A paused picture stays, even when the buffer has moved past it. */
  grow(span: TimeSpan): void {
    const { time, isPlaying, follows } = this.#state;
    this.#update({ span });
    if (isPlaying && !follows && time < span.start) this.#jump(span.start);
  }

  setSpeed(speed: number): void {
    this.#update({ speed: clamp(speed, SLOWEST_SPEED, FASTEST_SPEED) });
  }

  setLoops(loops: boolean): void {
    this.#update({ loops });
  }

  setSpan(span: TimeSpan): void {
    this.#update({ span });
    const { time } = this.#state;
    if (time < span.start || time > span.end) this.seek(time);
  }

  seek(time: Nanos): void {
    this.#steps = [];
    if (this.#isLive) this.#update({ follows: false });
    this.#jump(time);
  }

  /** Pauses and moves. A step forward skips no message; a step back is a seek. */
  step(step: Step): void {
    this.#steps.push(step);
    this.pause();
  }

  /** Resolves when playback is not waiting for the source. Less urgent reading waits for this. */
  async whenIdle(): Promise<void> {
    if (this.#isReading) await this.#turnEnded.next();
  }

  close(): void {
    this.#isClosed = true;
    this.wake();
  }

  get #isLive(): boolean {
    return this.#state.follows !== undefined;
  }

  async #run(): Promise<void> {
    while (!this.#isClosed) {
      const turn = this.#nextTurn();
      if (!turn) {
        await this.#work.next();
        continue;
      }
      this.#isReading = true;
      await turn.catch((error: unknown) => {
        this.#report({ severity: "error", message: `Playback stopped: ${messageOf(error)}` });
        this.pause();
      });
      this.#isReading = false;
      this.#turnEnded.notify();
      if (this.#state.isPlaying) await sleep(this.#lastTick + TICK_MS - performance.now());
    }
    this.#cursor?.close();
  }

  #nextTurn(): Promise<void> | undefined {
    if ([...this.#feeds].some((feed) => feed.missing())) return this.#backfill();
    const step = this.#steps.shift();
    if (step) return this.#takeStep(step);
    const { follows, isPlaying, time, span } = this.#state;
    if (follows) return time < span.end ? this.#advance(span.end, () => false) : undefined;
    return isPlaying ? this.#tick() : undefined;
  }

  async #backfill(): Promise<void> {
    const { time } = this.#state;
    const seeks = this.#seeks;
    const needs = [...this.#feeds].flatMap((feed) => {
      const missing = feed.missing();
      return missing ? [{ feed, ...missing }] : [];
    });
    let batch = mergeBatches([]);
    try {
      batch = await this.#messagesAt(time, unionOf(needs.map(({ sourceIds }) => sourceIds)));
    } finally {
      // Also after a failure, which would otherwise be tried for ever.
      if (seeks === this.#seeks) {
        for (const { feed, wanted } of needs) feed.backfill(batch, wanted, time);
      }
    }
  }

  async #messagesAt(time: Nanos, channelIds: ReadonlySet<number>): Promise<MessageBatch> {
    if (time !== this.#source.info.span?.start) return await this.#source.latest(channelIds, time);
    // Playback starts after this instant, so every message of it has to be shown now.
    const batches: MessageBatch[] = [];
    for await (const batch of this.#source.read({ channelIds, end: time })) batches.push(batch);
    return mergeBatches(batches);
  }

  async #tick(): Promise<void> {
    const { time, span, speed, loops } = this.#state;
    const now = performance.now();
    const elapsed = Math.min(now - this.#lastTick, LONGEST_CATCH_UP_MS);
    this.#lastTick = now;
    if (time >= span.end) {
      if (this.#isLive) this.#update({ follows: true });
      else if (loops && span.start < span.end) this.seek(span.start);
      else this.pause();
      return;
    }
    const target = time + BigInt(Math.round(elapsed * speed * 1e6));
    await this.#advance(target, () => performance.now() - now > LONGEST_READ_MS);
    // What a slow read has left is owed, so that a hiccup does not set the clock back for good.
    const isOvertaken = this.#lastTick !== now;
    if (!isOvertaken) this.#lastTick -= Number(target - this.#state.time) / speed / 1e6;
  }

  async #takeStep(step: Step): Promise<void> {
    const { time } = this.#state;
    const seeks = this.#seeks;
    let target: Nanos | undefined;
    if ("by" in step) target = time + step.by;
    else if (step.toMessage === "next") target = await this.#openCursor().peek();
    else target = (await this.#source.latest(this.#sourceIds(), time - 1n)).logTimes.at(-1);

    if (target === undefined || seeks !== this.#seeks) return;
    if (target < time || time < this.#state.span.start) this.#jump(target);
    else await this.#advance(target, () => false);
  }

  async #advance(target: Nanos, shouldStop: () => boolean): Promise<void> {
    const seeks = this.#seeks;
    const end = earlier(target, this.#state.span.end);
    const { batches, time } = await this.#openCursor().take(end, shouldStop);
    if (seeks !== this.#seeks) return;
    for (const feed of this.#feeds) feed.play(batches, time);
    this.#update({ time });
  }

  #jump(time: Nanos): void {
    const { span } = this.#state;
    this.#seeks++;
    this.#closeCursor();
    for (const feed of this.#feeds) feed.restart();
    this.#lastTick = performance.now();
    this.#update({ time: clampTime(time, span) });
  }

  #openCursor(): Cursor {
    const channelIds = this.#sourceIds();
    // A cursor sees only what the source had when it was opened.
    if (this.#isLive) this.#closeCursor();
    if (this.#cursor && !sameMembers(this.#cursor.channelIds, channelIds)) this.#closeCursor();
    return (this.#cursor ??= new Cursor(this.#source, channelIds, this.#state.time));
  }

  #closeCursor(): void {
    this.#cursor?.close();
    this.#cursor = undefined;
  }

  #sourceIds(): Set<number> {
    return unionOf([...this.#feeds].map((feed) => feed.sourceIds()));
  }

  #update(change: Partial<PlaybackState>): void {
    this.#state = { ...this.#state, ...change };
    this.#onChange(this.#state);
    this.wake();
  }
}
