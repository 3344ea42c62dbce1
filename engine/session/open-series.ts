import type { SeriesQuery, SeriesStatus } from "../../extensions-sdk/api/series";
import { parsePath } from "../paths/parse";
import { originOf } from "../playback/state";
import { messageOf } from "../problem";
import { bindSeries, Sampler, type Bindings } from "../series/sampler";
import { Samples } from "../series/samples";
import type { TimeSpan } from "../source/source";
import { toSeconds } from "../time";
import { Notifier, sleep } from "../util/async";
import { stringifyMessage } from "../util/json";
import { readWhole, type DataScope } from "./data-scope";

/** A series that a panel has open. It loads itself again whenever what it depends on changes. */
export class OpenSeries {
  readonly #scope: DataScope;
  readonly #query: SeriesQuery;
  readonly #changed = new Notifier();
  #status: SeriesStatus | undefined;
  #signature = "";
  #loading = new AbortController();
  samples = new Samples();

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
      const bindings = bindSeries(path, channels, codecs, variables);
      const inputs = bindings.map(({ channel, steps }) => [channel.id, steps]);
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
    return true;
  }

  async #load(bindings: Bindings): Promise<void> {
    const { live } = this.#scope;
    const { signal } = this.#loading;
    const playback = this.#scope.playback();
    const [start, { end }] = [originOf(playback), playback.span];
    const channelIds = new Set(bindings.map(({ channel }) => channel.id));
    try {
      const sampler = new Sampler(bindings, this.#scope.codecs, start, (time, value) =>
        this.samples.push(time, value),
      );
      // A live series is as complete as it can be, and says so again whenever it grows.
      this.#publish(live ? "complete" : "loading", live ? 1 : 0);
      for await (const batch of readWhole(this.#scope, channelIds, { until: signal })) {
        if (signal.aborted) return;
        sampler.add(batch);
        if (live?.span) {
          this.samples = this.samples.trimmedTo(toSeconds(live.span.start - start));
          this.#publish("complete", 1);
          continue;
        }
        const progress = Number(batch.logTimes.at(-1)! - start) / Number(end - start + 1n);
        this.#publish("loading", Math.min(1, Math.max(0, progress)));
      }
      if (!signal.aborted) this.#publish("complete", 1);
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#publish("failed", 1, messageOf(error));
  }

  #publish(state: SeriesStatus["state"], progress: number, error?: string): void {
    this.#status = { state, progress, error, sampleCount: this.samples.length };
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
