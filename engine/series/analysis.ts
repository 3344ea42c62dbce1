import type { SeriesCurve, SeriesRange, SeriesStatistics } from "../../extensions-sdk/api/series";
import { formatSeconds, fromSeconds, type Nanos } from "../time";
import { csvCell } from "../util/csv";
import type { Samples } from "./samples";

const MOST_CURVE_POINTS = 50_000;
const FINEST_CURVE_GRID = 1 << 16;
const LINES_PER_PART = 20_000;

export function statisticsOf(samples: Samples, range: SeriesRange): SeriesStatistics | undefined {
  const [from, to] = samples.indexesIn(range);
  let [count, mean, squares, min, max] = [0, 0, 0, Infinity, -Infinity];
  for (let index = from; index < to; index++) {
    const value = samples.valueAt(index);
    if (!Number.isFinite(value)) continue;
    // Welford's method keeps its digits where the mean is far larger than the deviation.
    const distance = value - mean;
    mean += distance / ++count;
    squares += distance * (value - mean);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return count > 0 ? { count, min, max, mean, deviation: Math.sqrt(squares / count) } : undefined;
}

/**
 * Gives, for indexes of `y` in rising order, the value of `x` at that time; NaN before its first.
 * Samples of one time, such as the elements of two arrays, are paired in order.
 */
function pairing(y: Samples, x: Samples): (index: number) => number {
  let [partner, lastTime] = [-1, NaN];
  const nextTime = () => (partner + 1 < x.length ? x.timeAt(partner + 1) : Infinity);
  return (index) => {
    const time = y.timeAt(index);
    if (time !== lastTime) while (nextTime() < time) partner++;
    if (nextTime() === time) partner++;
    lastTime = time;
    return partner < 0 ? NaN : x.valueAt(partner);
  };
}

/** `y` against `x`. A long curve loses the points that lie closest to the one before. */
export function curveOf(y: Samples, x: Samples, range: SeriesRange): SeriesCurve {
  const [from, to] = y.indexesIn(range);
  const [width, height] = [x.spreadIn(range), y.spreadIn(range)];
  for (let grid = to - from > MOST_CURVE_POINTS ? FINEST_CURVE_GRID : Infinity; ; grid /= 4) {
    const [xs, ys, times]: [number[], number[], number[]] = [[], [], []];
    const xAt = pairing(y, x);
    // Noise has no shape to keep, so at the coarsest grid it is thinned evenly.
    const stride = grid <= 256 ? Math.ceil((to - from) / MOST_CURVE_POINTS) : 1;
    let [lastX, lastY] = [NaN, NaN];
    for (let index = from; index < to && xs.length <= MOST_CURVE_POINTS; index++) {
      const pointX = xAt(index);
      const pointY = y.valueAt(index);
      const isGap = !Number.isFinite(pointX + pointY);
      const isNear = isGap
        ? Number.isNaN(lastY)
        : grid < Infinity &&
          Math.abs(pointX - lastX) <= width / grid &&
          Math.abs(pointY - lastY) <= height / grid;
      if (isNear || (index - from) % stride !== 0) continue;
      xs.push((lastX = isGap ? NaN : pointX));
      ys.push((lastY = isGap ? NaN : pointY));
      times.push(y.timeAt(index));
    }
    if (xs.length <= MOST_CURVE_POINTS)
      return {
        x: Float64Array.from(xs),
        y: Float64Array.from(ys),
        times: Float64Array.from(times),
      };
  }
}

/** Lines of `label,time,elapsed,value`, and then the value of `x` if that is given. */
export function csvOf(
  samples: Samples,
  range: SeriesRange,
  { label, origin, x }: { label: string; origin: Nanos; x?: Samples },
): Blob {
  const [from, to] = samples.indexesIn(range);
  const xAt = x && pairing(samples, x);
  const name = csvCell(label);
  const parts: Blob[] = [];
  for (let first = from; first < to; first += LINES_PER_PART) {
    let text = "";
    for (let index = first; index < Math.min(to, first + LINES_PER_PART); index++) {
      const elapsed = fromSeconds(samples.timeAt(index));
      text += `${name},${formatSeconds(origin + elapsed)},${formatSeconds(elapsed)}`;
      text += `,${samples.valueAt(index)}${xAt ? `,${xAt(index)}` : ""}\n`;
    }
    parts.push(new Blob([text]));
  }
  return new Blob(parts);
}
