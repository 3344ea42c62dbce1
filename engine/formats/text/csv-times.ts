import type { Nanos } from "../../time";
import type { OpenOptions, TimeUnit } from "../format";
import {
  Clock,
  DAY_MS,
  MONTH_NAME,
  monthNumber,
  wallDate,
  wallTime,
  withFraction,
  ZONE,
} from "./clock";
import { toJsonNumber, type Decimal } from "./csv-numbers";

const UNIT_DIGITS = { s: 9, ms: 6, us: 3, ns: 0 };
/** Spreadsheet dates: of 1970, and the years 2010 to 2050. */
const SERIAL = { epoch: 25_569, first: 40_179, last: 54_789 };
const UNIT_WORDS: [TimeUnit, RegExp][] = [
  ["ns", /^(?:ns|nsecs?|nanos|nanoseconds?)$/],
  ["us", /^(?:[uµμ]s|usecs?|micros|microseconds?)$/],
  ["ms", /^(?:ms|msecs?|millis|milliseconds?)$/],
  ["s", /^(?:s|secs?|seconds?)$/],
];
const TIME_WORDS =
  /^(?:time|timestamp|stamp|datetime|epoch|zeit|zeitstempel|temps|tiempo|tempo|时间|時間|時刻)$/;
const LESSER_WORDS = /^(?:t|ts|date|datum|fecha|utc|elapsed)$/;

const DATE = new RegExp(
  String.raw`^(\d{1,4}|${MONTH_NAME}[a-z]*)([-/. ])\s*(\d\d?|${MONTH_NAME}[a-z]*)[-/., ]+(\d{1,4})(?![\d:])[T ,_]*(.*)$`,
  "i",
);
const TIME = new RegExp(
  String.raw`^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([ap]m)?\s*(${ZONE})?$`,
  "i",
);

function wordsOf(name: string): string[] {
  return (
    name
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

function unitIn(words: readonly string[]): TimeUnit | undefined {
  return UNIT_WORDS.find(([, spelling]) => words.some((word) => spelling.test(word)))?.[0];
}

/** How surely a column's name means the time of its row: 0 for not at all. */
export function timeNameScore(name: string): number {
  const words = wordsOf(name);
  const rest = words.filter((word) => !unitIn([word]));
  if (rest.length === 0) return words.some((word) => word.length > 2) ? 2 : 0;
  if (rest.some((word) => TIME_WORDS.test(word))) return rest.length === 1 ? 4 : 1;
  return rest.length === 1 && LESSER_WORDS.test(rest[0]!) ? 3 : 0;
}

export const isDate = (cell: string) => isDateOnly(cell) || TIME.test(DATE.exec(cell)?.[5] ?? "");
export const isDateOnly = (cell: string) => DATE.exec(cell)?.[5] === "";
export const isTimeOfDay = (cell: string) => TIME.test(cell);

export type ReadTime = (cell: string) => Nanos | undefined;

/** Settles from sample cells how a time column is to be read. Throws where they leave that open. */
export function timeReader(
  name: string,
  cells: readonly string[],
  decimal: Decimal,
  options: OpenOptions,
): ReadTime {
  if (cells.some(isDate)) return dateReader(cells, options);
  if (cells.some(isTimeOfDay)) return timeOfDayReader();
  const numbers = cells.flatMap((cell) => toJsonNumber(cell, decimal) ?? []);
  const unit = options.timeUnit ?? unitIn(wordsOf(name)) ?? guessUnit(name, numbers, options);
  if (unit !== "serial") return (cell) => scale(toJsonNumber(cell, decimal), UNIT_DIGITS[unit]);
  const clock = new Clock(options.timezone);
  return (cell) => {
    const wall = Math.round((Number(toJsonNumber(cell, decimal)) - SERIAL.epoch) * DAY_MS);
    return Math.abs(wall) < 9e12 ? clock.toNanos(wall) : undefined;
  };
}

/** A time since the epoch shows its unit by its size. */
function guessUnit(name: string, numbers: readonly string[], { report }: OpenOptions): TimeUnit {
  const largest = Math.max(...numbers.map((each) => Math.abs(Number(each))));
  if (largest >= 1e17) return "ns";
  if (largest >= 1e14) return "us";
  if (largest >= 1e11) return "ms";
  const first = Number(numbers[0]);
  const step = Math.abs(Number(numbers.at(-1)) - first) / (numbers.length - 1);
  const countsTicks = numbers.every((each) => !each.includes(".")) && largest < 1e9 && step >= 10;
  const couldBeSerial = first >= SERIAL.first && largest < SERIAL.last;
  const isBeyondSeconds = largest > 9e9;
  if (isBeyondSeconds || countsTicks || couldBeSerial) {
    const unit = isBeyondSeconds ? "microseconds" : "seconds";
    report({
      severity: "warning",
      message: `the column "${name}" names no unit, so ${numbers.at(-1)!} is read as ${unit}`,
      hint: "Give it with --time-unit (serial for a spreadsheet's dates), or in the header: time_ms",
    });
  }
  return isBeyondSeconds ? "us" : "s";
}

/** Multiplies by a power of ten on the digits, since a double cannot hold nanoseconds. */
function scale(number: string | undefined, power: number): Nanos | undefined {
  const [, whole, fraction = "", exponent = "0"] =
    /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(number ?? "") ?? [];
  const shift = power + Number(exponent) - fraction.length;
  if (!whole || Math.abs(shift) > 40) return undefined;
  const [digits, factor] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(shift))];
  return shift >= 0 ? digits * factor : (digits + (digits < 0n ? -factor : factor) / 2n) / factor;
}

function parseTime(text: string) {
  const [, hour, minute, second = "0", fraction, half, zone] = TIME.exec(text) ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return { milliseconds: wallTime(hours, Number(minute), Number(second)), fraction, zone };
}

/** Without a date, times count from the first midnight. */
function timeOfDayReader(): ReadTime {
  let [days, previous] = [0, 0];
  return (cell) => {
    const { milliseconds, fraction } = parseTime(cell);
    if (Number.isNaN(milliseconds)) return undefined;
    if (milliseconds < previous - DAY_MS / 2) days++;
    previous = milliseconds;
    return withFraction(days * DAY_MS + milliseconds, fraction);
  };
}

function dateReader(cells: readonly string[], options: OpenOptions): ReadTime {
  const clock = new Clock(options.timezone);
  const order = options.dateOrder ?? findDateOrder(cells);
  return (cell) => {
    const [, first = "", , second = "", third = "", time] = DATE.exec(cell) ?? [];
    const isMonthFirst = /^\D/.test(first) || (order === "mdy" && /^\d/.test(second));
    const [year, month, day] = /^\d{4}$/.test(first)
      ? [first, second, third]
      : [
          third.length === 2 ? `20${third}` : third,
          ...(isMonthFirst ? [first, second] : [second, first]),
        ];
    const { milliseconds, fraction, zone } = parseTime(time || "0:00");
    const wall = wallDate(Number(year), monthNumber(month ?? ""), Number(day)) + milliseconds;
    return Number.isNaN(wall) || year.length !== 4
      ? undefined
      : clock.toNanos(wall, fraction, zone);
  };
}

function findDateOrder(cells: readonly string[]): "dmy" | "mdy" {
  let doubt: string | undefined;
  for (const cell of cells) {
    const [, first = "", mark, second = ""] = DATE.exec(cell) ?? [];
    if (!/^\d\d?$/.test(first) || !/^\d/.test(second)) continue;
    if (Number(first) > 12 || mark === ".") return "dmy";
    if (Number(second) > 12) return "mdy";
    if (Number(first) !== Number(second)) doubt ??= cell;
  }
  if (doubt === undefined) return "dmy";
  throw new Error(
    `the date "${doubt}" can start with its day or its month. Use --date-order dmy or mdy, or save dates as YYYY-MM-DD`,
  );
}
