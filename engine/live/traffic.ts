import { toSeconds, type Nanos } from "../time";
import type { Stream } from "./channels";
import type { Traffic } from "./state";

/** A topic's rate is taken over this many reports, so that a slow one does not flicker. */
const RATE_REPORTS = 5;

/** Measures rates and lag. */
export class TrafficMeter {
  readonly #history: { at: number; counts: Map<string, number> }[] = [];
  #since = performance.now();
  #messages = 0;
  #bytes = 0;
  #speed: number | undefined;
  #leastDelay = Infinity;
  #lag: number | undefined;
  dropped = 0;

  count(bytes: number): void {
    this.#messages++;
    this.#bytes += bytes;
  }

  /** How fast the server's clock runs from now on; `undefined` if that is unknown. */
  setClockSpeed(speed: number | undefined): void {
    this.#speed = speed;
    this.#leastDelay = Infinity;
    this.#lag = undefined;
  }

  /** The two clocks need not agree, so a delay counts only beyond the least that has been seen. */
  reached(time: Nanos): void {
    if (!this.#speed) return;
    const delay = performance.now() / 1000 - toSeconds(time) / this.#speed;
    this.#leastDelay = Math.min(this.#leastDelay, delay);
    this.#lag = delay - this.#leastDelay;
  }

  report(streams: readonly Stream[]): Traffic {
    const at = performance.now();
    const counts = new Map<string, number>();
    for (const { channel, count } of streams)
      counts.set(channel.topic, (counts.get(channel.topic) ?? 0) + count);
    const before = this.#history[0] ?? { at: this.#since, counts: new Map<string, number>() };
    if (this.#history.push({ at, counts }) > RATE_REPORTS) this.#history.shift();
    const topics = Array.from(counts, ([topic, count]) => {
      const gained = Math.max(0, count - (before.counts.get(topic) ?? 0));
      return [topic, { count, rate: (gained * 1000) / (at - before.at) }] as const;
    });
    const seconds = (at - this.#since) / 1000;
    const traffic = {
      messagesPerSecond: this.#messages / seconds,
      bytesPerSecond: this.#bytes / seconds,
      lagSeconds: this.#messages > 0 ? this.#lag : undefined,
      dropped: this.dropped,
      topics: new Map(topics),
    };
    this.#since = at;
    this.#messages = this.#bytes = 0;
    return traffic;
  }
}
