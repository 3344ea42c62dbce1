import type { SeriesPoints, SeriesRange } from "../../../extensions-sdk/api";

const NARROWEST_SECONDS = 1e-6;
const VALUE_MARGIN = 0.06;

export const lengthOf = ({ start, end }: SeriesRange) => end - start;
export const fractionOf = (range: SeriesRange, value: number) =>
  (value - range.start) / lengthOf(range);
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
  const start = Math.min(Math.max(range.start, whole.start), whole.end - length);
  return { start, end: start + length };
}

/** Fits the values in view, with a margin, unless the user has set a limit. */
export function valueRange(
  series: readonly SeriesPoints[],
  times: SeriesRange,
  min: number | undefined,
  max: number | undefined,
): SeriesRange {
  let [least, greatest] = [Infinity, -Infinity];
  for (const points of series) {
    // The samples beyond the edges count only where few others are in view.
    const countsAll = points.times.length <= 4;
    points.values.forEach((value, index) => {
      const time = points.times[index]!;
      if (!countsAll && (time < times.start || time > times.end)) return;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    });
  }
  if (least > greatest) [least, greatest] = [0, 1];
  const margin = greatest > least ? (greatest - least) * VALUE_MARGIN : Math.abs(least) * 0.1 || 1;
  const start = min ?? Math.min(least - margin, (max ?? Infinity) - margin);
  const end = max ?? greatest + margin;
  return { start, end: end > start ? end : start + margin };
}

/** An end for a live plot that moves in steps, so that not every message makes it draw again. */
export function withRoomToGrow(start: number, end: number): number {
  const step = 2 ** Math.round(Math.log2(Math.max(1, end - start) / 50));
  return Math.ceil(end / step) * step;
}
