/** Takes each sample in turn, and gives its result if it has one. */
type Running = (value: number, time: number) => number | undefined;

interface SeriesFunction {
  readonly hasArgument?: boolean;
  start(argument: number): Running;
}

const WIDEST_AVERAGE = 1_000_000;

function ofChange(compute: (change: number, seconds: number) => number): SeriesFunction {
  return {
    start() {
      let last: { value: number; time: number } | undefined;
      return (value, time) => {
        const result = last && compute(value - last.value, time - last.time);
        last = { value, time };
        return result;
      };
    },
  };
}

/** By trapezoids. A gap adds nothing, and the sum goes on after it. */
function integral(): Running {
  let [sum, lastValue, lastTime] = [0, NaN, NaN];
  return (value, time) => {
    const area = ((value + lastValue) / 2) * (time - lastTime);
    if (Number.isFinite(area)) sum += area;
    lastValue = value;
    lastTime = time;
    return Number.isFinite(value) ? sum : NaN;
  };
}

/** The mean of the last `width` finite samples, or of as many as there have been. */
function movingAverage(width: number): Running {
  if (!Number.isInteger(width) || width < 1 || width > WIDEST_AVERAGE)
    throw new Error(`@movingAverage takes a whole number of samples, from 1 to ${WIDEST_AVERAGE}`);
  const recent = new Float64Array(width);
  let [sum, count] = [0, 0];
  return (value) => {
    if (!Number.isFinite(value)) return NaN;
    const slot = count++ % width;
    sum += value - recent[slot]!;
    recent[slot] = value;
    // Summing afresh keeps one huge value from leaving its rounding error behind for good.
    if (slot === width - 1) sum = recent.reduce((total, each) => total + each);
    return sum / Math.min(count, width);
  };
}

/** Functions of successive samples, which only a series has. */
export const SERIES_FUNCTIONS: ReadonlyMap<string, SeriesFunction> = new Map([
  ["delta", ofChange((change) => change)],
  ["derivative", ofChange((change, seconds) => (seconds === 0 ? NaN : change / seconds))],
  ["timedelta", ofChange((_change, seconds) => seconds)],
  ["integral", { start: integral }],
  ["movingAverage", { hasArgument: true, start: movingAverage }],
]);
