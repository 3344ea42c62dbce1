import type { Time } from "./types";

/** Negative where `left` is earlier, positive where it is later, and else zero. */
export function compare(left: Time, right: Time): number {
  return left.sec - right.sec || left.nsec - right.nsec;
}

export function areSame(left: Time, right: Time): boolean {
  return compare(left, right) === 0;
}

/** `left - right`. Its `nsec` is never negative. */
export function subtractTimes(left: Time, right: Time): Time {
  const nsec = left.nsec - right.nsec;
  const carry = Math.floor(nsec / 1e9);
  return { sec: left.sec - right.sec + carry, nsec: nsec - carry * 1e9 };
}

export function toSeconds({ sec, nsec }: Time): number {
  return sec + nsec / 1e9;
}
