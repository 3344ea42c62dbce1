import type { SeriesQuery, SeriesStatus } from "../../extensions-sdk/api/series";
import { parsePath } from "../paths/parse";
import { originOf } from "../playback/state";
import { messageOf } from "../problem";
import { bindSeries, Sampler, type Bindings, type OnSample } from "../series/sampler";
import { Samples } from "../series/samples";
import { bindClock } from "../series/stamps";
import { MOST_STATES, StateNames } from "../series/state-names";
import type { TimeSpan } from "../source/source";
import { toSeconds, type Nanos } from "../time";
import { Notifier, sleep } from "../util/async";
import { stringifyMessage } from "../util/json";
import { clamp } from "../util/numbers";
import { readWhole, type DataScope } from "./data-scope";

const REPORT_MS = 100;

/** A series that a panel has open. It loads itself again whenever what it depends on changes. */
export class OpenSeries {
  readonly #scope: DataScope;
  readonly #query: SeriesQuery;
  readonly #changed = new Notifier();
  #status: SeriesStatus | undefined;
  #signature = "";
  #loading = new AbortController();
  #sampler: Sampler | undefined;
  samples = new Samples();
  /** Set for a series of states. */
  states: StateNames | undefined;

  constructor(scope: DataScope, query: SeriesQuery) {
    this.#scope = scope;
    this.#query = query;
    this.refresh();
  }

  /** Waits for a status that no earlier call has had; `undefined` once closed. */
  async nextStatus(): Promise<SeriesStatus | undefined> {
    const span = this.#scope.live?.span;
    if (span) await untilNextRedraw(span);
    await this.#changed.until(() => this.#status !== undefined || this.#signature === "");
    const status = this.#status;
    this.#status = undefined;
    return status;
  }

  refresh(): void {
    const { catalog, codecs, variables, live } = this.#scope;
    try {
      const path = parsePath(this.#query.path);
      const channels = catalog.resolve({ topic: path.topic, convertTo: this.#query.convertTo });
      const { comparison } = this.#scope.source.info;
      const isCompared = comparison && path.topic.startsWith(`${comparison.prefix}/`);
      const shift = isCompared ? toSeconds(comparison.shift) : 0;
      const bindings = bindSeries(path, channels, codecs, variables).map((binding) => ({
        ...binding,
        clock: bindClock(this.#query, codecs.get(binding.channel)!, variables, shift),
      }));
      const inputs = bindings.map(({ channel, steps, clock }) => [channel.id, steps, clock]);
      const origin = originOf(this.#scope.playback());
      if (this.#restartFor([origin, live?.run, inputs])) void this.#load(bindings);
    } catch (error) {
      if (this.#restartFor([messageOf(error)])) this.#fail(error);
    }
  }

  close(): void {
    this.#loading.abort();
    this.#signature = "";
    this.#status = undefined;
    this.#changed.notify();
  }

  #restartFor(inputs: unknown[]): boolean {
    const signature = stringifyMessage(inputs);
    if (signature === this.#signature) return false;
    this.#signature = signature;
    this.#loading.abort();
    this.#loading = new AbortController();
    this.samples = new Samples();
    this.states = this.#query.asStates ? new StateNames() : undefined;
    this.#sampler = undefined;
    return true;
  }

  async #load(bindings: Bindings): Promise<void> {
    const { live } = this.#scope;
    const { signal } = this.#loading;
    const playback = this.#scope.playback();
    const [start, { end }] = [originOf(playback), playback.span];
    const channelIds = new Set(bindings.map(({ channel }) => channel.id));
    try {
      const sampler = (this.#sampler = this.#samplerFor(bindings, start));
      // A live series is as complete as it can be, and says so again whenever it grows.
      this.#publish(live ? "complete" : "loading", live ? 1 : 0);
      let reportedAt = -Infinity;
      for await (const batch of readWhole(this.#scope, channelIds, { until: signal })) {
        if (signal.aborted) return;
        sampler.add(batch);
        if (this.states?.isOverfull)
          throw new Error(`It has over ${MOST_STATES} different values; a plot suits it better`);
        if (live?.span) {
          this.samples = this.samples.trimmedTo(toSeconds(live.span.start - start));
          this.#publish("complete", 1);
          continue;
        }
        if (performance.now() - reportedAt < REPORT_MS) continue;
        reportedAt = performance.now();
        const progress = Number(batch.logTimes.at(-1)! - start) / Number(end - start + 1n);
        this.#publish("loading", clamp(progress, 0, 1));
      }
      if (!signal.aborted) this.#publish("complete", 1);
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
    }
  }

  #samplerFor(bindings: Bindings, origin: Nanos): Sampler {
    const { states } = this;
    const { codecs } = this.#scope;
    const push: OnSample = (time, value) => this.samples.push(time, value);
    if (!states) {
      const sampler = new Sampler(bindings, codecs, origin, push);
      sampler.onGap = (time) => this.samples.interrupt(time);
      return sampler;
    }
    // Stamps can come out of order, and then a repeated state may be a change after all.
    const keepsAll = bindings.some(({ clock }) => clock);
    let last: number | undefined;
    const pushChange: OnSample = (time, state) => {
      if (keepsAll || state !== last) push(time, (last = state));
    };
    const sampler = new Sampler(bindings, codecs, origin, pushChange, (value, type) =>
      states.numberOf(value, type),
    );
    // A state lasts until the next point, so only a point of its own can end it.
    sampler.onGap = (time) => {
      if (last !== undefined && !Number.isNaN(last)) push(time, (last = NaN));
    };
    return sampler;
  }

  #fail(error: unknown): void {
    this.#publish("failed", 1, messageOf(error));
  }

  #publish(state: SeriesStatus["state"], progress: number, error?: string): void {
    const { length: sampleCount, span } = this.samples;
    const { unstamped: unstampedCount = 0, malformed: malformedCount = 0 } = this.#sampler ?? {};
    this.#status = { state, progress, error, sampleCount, span, unstampedCount, malformedCount };
    this.#changed.notify();
  }
}

/**
 * The longer a live series, the less a moment adds to its picture. Waits end on multiples of their
 * length, so that the series of one plot are drawn together.
 */
function untilNextRedraw({ start, end }: TimeSpan): Promise<void> {
  const seconds = toSeconds(end - start);
  const periodMs = seconds < 5 ? 50 : seconds < 20 ? 250 : 500;
  return sleep(periodMs - (performance.now() % periodMs));
}
