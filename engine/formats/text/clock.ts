import type { Nanos } from "../../time";

const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
/** Zones change their offset on a quarter of an hour. */
const QUARTER_MS = HOUR_MS / 4;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

export const MONTH_NAME = `(?:${MONTHS.join("|")})`;
export const ZONE = String.raw`Z\b|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?\b|UTC\b|GMT\b`;

export function monthNumber(text: string): number {
  return MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1 || Number(text);
}

/** A date as milliseconds on a clock without a zone; NaN where there is no such day. */
export function wallDate(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  return new Date(time).getUTCMonth() === month - 1 ? time : NaN;
}

/** Milliseconds into the day; NaN where there is no such time. */
export function wallTime(hour: number, minute: number, second: number): number {
  return hour < 24 && minute < 60 && second <= 60
    ? ((hour * 60 + minute) * 60 + second) * 1000
    : NaN;
}

export function withFraction(milliseconds: number, digits = ""): Nanos {
  return BigInt(milliseconds) * 1_000_000n + BigInt(digits.slice(0, 9).padEnd(9, "0"));
}

/** Turns what a clock on the wall shows into time since the epoch. */
export class Clock {
  readonly #offsetAt: (time: number) => number;
  #lastQuarter = NaN;
  #lastOffset = 0;

  /** An IANA name or an offset; the local zone by default. */
  constructor(zone?: string) {
    const fixed = zone === undefined ? undefined : parseOffset(zone);
    this.#offsetAt = fixed === undefined ? namedZone(zone) : () => fixed;
  }

  now(): number {
    return Date.now() + this.#offsetAt(Date.now());
  }

  /** `zone` is one that the text itself gives. */
  toNanos(wall: number, fraction?: string, zone?: string): Nanos {
    const quarter = Math.floor(wall / QUARTER_MS);
    if (quarter !== this.#lastQuarter) {
      this.#lastQuarter = quarter;
      this.#lastOffset = this.#offsetAt(wall - this.#offsetAt(wall));
    }
    return withFraction(
      wall - ((zone ? parseOffset(zone) : undefined) ?? this.#lastOffset),
      fraction,
    );
  }
}

function parseOffset(zone: string): number | undefined {
  if (/^(?:Z|UTC|GMT)$/i.test(zone)) return 0;
  const [, sign, hours, minutes = "0"] = /^(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?$/i.exec(zone) ?? [];
  return sign
    ? (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000
    : undefined;
}

function namedZone(timeZone: string | undefined): (time: number) => number {
  if (timeZone === undefined)
    return (time) => Math.round(-new Date(time).getTimezoneOffset() * 60_000);
  try {
    const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    return (time) => parseOffset(/GMT(?:[+-]\d\d:\d\d)?/.exec(format.format(time))?.[0] ?? "") ?? 0;
  } catch (error) {
    throw new Error(
      `the time zone "${timeZone}" is unknown; give one such as Europe/Berlin or +08:00`,
      { cause: error },
    );
  }
}
