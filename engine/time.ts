import type { Time } from "@foxglove/extension";

/** Integer nanoseconds, usually since the Unix epoch. */
export type Nanos = bigint;

export const NANOS_PER_SECOND = 1_000_000_000n;

export function toTime(nanos: Nanos): Time {
  const sec = Number(nanos / NANOS_PER_SECOND);
  const nsec = Number(nanos % NANOS_PER_SECOND);
  return nsec < 0 ? { sec: sec - 1, nsec: nsec + 1e9 } : { sec, nsec };
}

/** Gives `toTime` of each row, without the three bigints that it would cost. */
export function timesOf(column: BigInt64Array): (row: number) => Time {
  const halves = new Int32Array(column.buffer, column.byteOffset, column.length * 2);
  return (row) => {
    const high = halves[row * 2 + 1]! * 2 ** 32;
    // Within this, whole seconds in nanoseconds are exact as a double.
    if (high < 0 || high >= 2 ** 62) return toTime(column[row]!);
    const roughSec = Math.floor(high / 1e9);
    const rest = high - roughSec * 1e9 + (halves[row * 2]! >>> 0);
    const carried = Math.floor(rest / 1e9);
    return { sec: roughSec + carried, nsec: rest - carried * 1e9 };
  };
}

export function fromTime({ sec, nsec }: Time): Nanos {
  return fromSeconds(sec) + BigInt(Math.round(nsec));
}

/** Converts the whole seconds apart from the fraction, since their product exceeds 2^53. */
export function fromSeconds(seconds: number): Nanos {
  const whole = Math.floor(seconds);
  return BigInt(whole) * NANOS_PER_SECOND + BigInt(Math.round((seconds - whole) * 1e9));
}

export function toSeconds(nanos: Nanos): number {
  return Number(nanos / NANOS_PER_SECOND) + Number(nanos % NANOS_PER_SECOND) / 1e9;
}

/** Seconds with all nine decimals. */
export function formatSeconds(nanos: Nanos): string {
  if (nanos < 0n) return `-${formatSeconds(-nanos)}`;
  return `${nanos / NANOS_PER_SECOND}.${String(nanos % NANOS_PER_SECOND).padStart(9, "0")}`;
}

export function isTime(value: unknown): value is Time {
  if (typeof value !== "object" || value === null) return false;
  const { sec, nsec } = value as Partial<Time>;
  return typeof sec === "number" && typeof nsec === "number";
}

/** A message can hold NaN in a time, which no `bigint` can stand for. */
export function isFiniteTime(value: unknown): value is Time {
  return isTime(value) && Number.isFinite(value.sec + value.nsec);
}

export const secondsBetween = (from: Time, to: Time) => toSeconds(fromTime(to) - fromTime(from));

export const earlier = (a: Nanos, b: Nanos): Nanos => (a < b ? a : b);
export const later = (a: Nanos, b: Nanos): Nanos => (a > b ? a : b);
export const compareNanos = (a: Nanos, b: Nanos): number => (a < b ? -1 : a > b ? 1 : 0);

/** The nearest time from `start` to `end`. */
export const clampTime = (time: Nanos, { start, end }: { start: Nanos; end: Nanos }): Nanos =>
  later(start, earlier(end, time));
