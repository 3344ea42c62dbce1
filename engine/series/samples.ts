import type { SeriesPoints, SeriesRange, SeriesSample } from "../../extensions-sdk/api/series";
import { firstIndexWhere } from "../util/search";
import { Column } from "./column";
import { NONE, Pyramid } from "./pyramid";

/** The samples of one series, in time order. Those of one time keep the order they came in. */
export class Samples {
  readonly #times = new Column({ isShared: true });
  readonly #values = new Column();
  readonly #pyramid = new Pyramid(this.#values);
  /** When each stretch without values began, in order. A gap is no sample, so it is kept apart. */
  #gaps: number[] = [];
  #latestTime = -Infinity;
  /** Since the last sort: the first sample that came out of order, and the earliest such time. */
  #disorder: { index: number; time: number } | undefined;

  get length(): number {
    return this.#times.length;
  }

  /** From the first time to the last. */
  get span(): SeriesRange | undefined {
    if (this.length === 0) return undefined;
    const start = Math.min(this.#times.at(0), this.#disorder?.time ?? Infinity);
    return { start, end: this.#latestTime };
  }

  timeAt(index: number): number {
    this.#sort();
    return this.#times.at(index);
  }

  valueAt(index: number): number {
    this.#sort();
    return this.#values.at(index);
  }

  /** The first index in the range, and the one after its last. */
  indexesIn({ start, end }: SeriesRange): [number, number] {
    return [this.#firstFrom(start, 0), this.#firstAfter(end)];
  }

  /** How far apart the least and greatest values in the range are. */
  spreadIn(range: SeriesRange): number {
    const [from, to] = this.indexesIn(range);
    this.#pyramid.extend();
    this.#pyramid.find(from, to);
    const { least, greatest } = this.#pyramid;
    return least === NONE ? 0 : this.#values.at(greatest) - this.#values.at(least);
  }

  push(time: number, value: number): void {
    if (time >= this.#latestTime) this.#latestTime = time;
    else {
      this.#disorder ??= { index: this.length, time };
      this.#disorder.time = Math.min(time, this.#disorder.time);
    }
    this.#times.push(time);
    this.#values.push(value);
  }

  /** Says that there is no value from this time until the next sample. */
  interrupt(time: number): void {
    const last = this.#gaps.at(-1) ?? -Infinity;
    if (this.#latestTime > last && time > last) this.#gaps.push(time);
  }

  /** Without those before `time`, once they are enough to be worth copying the rest. */
  trimmedTo(time: number): Samples {
    const first = this.#firstFrom(time, 0);
    if (first <= Math.max(1, this.length / 4)) return this;
    const rest = new Samples();
    rest.#gaps = this.#gaps.filter((gap) => gap >= this.#times.at(first - 1));
    // One from before, from which the line comes in.
    for (let index = first - 1; index < this.length; index++)
      rest.push(this.#times.at(index), this.#values.at(index));
    return rest;
  }

  view({ start, end }: SeriesRange, width: number): SeriesPoints {
    this.#sort();
    this.#pyramid.extend();
    const picked: number[] = [];
    const pick = (index: number) => {
      const last = picked.at(-1);
      if (index === NONE || index >= this.length || index === last) return;
      // A gap within one pixel would only thin the line out.
      const isApart =
        last === index - 1 && this.#times.at(index) - this.#times.at(last) > (end - start) / width;
      if (isApart && this.#hasGap(last, this.#times.at(index))) picked.push(NONE);
      picked.push(index);
    };

    let from = this.#firstFrom(start, 0);
    const afterEnd = this.#firstAfter(end);
    pick(from - 1);
    for (let pixel = 1; pixel <= width && from < afterEnd; pixel++) {
      const edge = start + ((end - start) * pixel) / width;
      if (pixel < width && this.#times.at(from) >= edge) continue;
      const to = pixel === width ? afterEnd : Math.min(afterEnd, this.#firstFrom(edge, from));
      this.#pyramid.find(from, to);
      const { least, greatest } = this.#pyramid;
      pick(from);
      pick(Math.min(least, greatest));
      pick(Math.max(least, greatest));
      pick(to - 1);
      from = to;
    }
    pick(afterEnd);

    const times = new Float64Array(picked.length);
    const values = new Float64Array(picked.length);
    picked.forEach((index, point) => {
      const value = index === NONE ? NaN : this.#values.at(index);
      times[point] =
        index === NONE
          ? (this.#times.at(picked[point - 1]!) + this.#times.at(picked[point + 1]!)) / 2
          : this.#times.at(index);
      values[point] = Number.isFinite(value) ? value : NaN;
    });
    return { times, values };
  }

  sample(time: number, pick: "nearest" | "previous"): SeriesSample | undefined {
    const after = this.#firstAfter(time);
    const distance = (index: number) =>
      index >= 0 && index < this.length ? Math.abs(this.#times.at(index) - time) : Infinity;
    const index = pick === "nearest" && distance(after) < distance(after - 1) ? after : after - 1;
    if (index < 0 || (pick === "previous" && this.#hasGap(index, time))) return undefined;
    return { time: this.#times.at(index), value: this.#values.at(index) };
  }

  /** Whether a gap begins after that sample, by this time. */
  #hasGap(index: number, time: number): boolean {
    const [gaps, from] = [this.#gaps, this.#times.at(index)];
    return (gaps[firstIndexWhere(gaps.length, (at) => gaps[at]! > from)] ?? Infinity) <= time;
  }

  /** Stamps are mostly in order, so only the end that they have disturbed is sorted. */
  #sort(): void {
    if (!this.#disorder) return;
    const { index, time } = this.#disorder;
    this.#disorder = undefined;
    const from = firstIndexWhere(index, (at) => this.#times.at(at) > time);
    const order = Uint32Array.from({ length: this.length - from }, (_, at) => from + at).sort(
      (a, b) => this.#times.at(a) - this.#times.at(b) || a - b,
    );
    for (const column of [this.#times, this.#values]) {
      const sorted = Float64Array.from(order, (at) => column.at(at));
      column.truncate(from);
      for (const each of sorted) column.push(each);
    }
    this.#pyramid.truncate(from);
  }

  #firstFrom(time: number, from: number): number {
    this.#sort();
    return from + firstIndexWhere(this.length - from, (at) => this.#times.at(from + at) >= time);
  }

  #firstAfter(time: number): number {
    this.#sort();
    return firstIndexWhere(this.length, (index) => this.#times.at(index) > time);
  }
}
