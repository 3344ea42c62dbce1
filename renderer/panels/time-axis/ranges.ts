import { clamp } from "../../../engine/util/numbers";
import type { SeriesRange } from "../../../extensions-sdk/api";

const NARROWEST_SECONDS = 1e-6;

/** `undefined` shows everything again. */
export type ChangeRange = (change: ((range: SeriesRange) => SeriesRange) | undefined) => void;

export const lengthOf = ({ start, end }: SeriesRange) => end - start;
export const fractionOf = (range: SeriesRange, value: number) =>
  (value - range.start) / lengthOf(range);
export const percentOf = (range: SeriesRange, value: number) =>
  `${fractionOf(range, value) * 100}%`;
export const valueAt = (range: SeriesRange, fraction: number) =>
  range.start + fraction * lengthOf(range);

/** Keeps the value at `fraction` where it is. */
export function zoomed(range: SeriesRange, fraction: number, factor: number): SeriesRange {
  const length = Math.max(NARROWEST_SECONDS, lengthOf(range) * factor);
  const start = valueAt(range, fraction) - fraction * length;
  return { start, end: start + length };
}

export function panned(range: SeriesRange, fraction: number): SeriesRange {
  return { start: valueAt(range, fraction), end: valueAt(range, 1 + fraction) };
}

/** Moves a range inside another; `undefined` where it covers all of it. */
export function within(range: SeriesRange, whole: SeriesRange): SeriesRange | undefined {
  const length = lengthOf(range);
  if (length >= lengthOf(whole)) return undefined;
  const start = clamp(range.start, whole.start, whole.end - length);
  return { start, end: start + length };
}

/** An end for a live plot that moves in steps, so that not every message makes it draw again. */
export function withRoomToGrow(start: number, end: number): number {
  const step = 2 ** Math.round(Math.log2(Math.max(1, end - start) / 50));
  return Math.ceil(end / step) * step;
}
