import type { Nanos } from "../../time";
import {
  DAY_MS,
  MONTH_NAME,
  monthNumber,
  wallDate,
  wallTime,
  withFraction,
  ZONE,
  type Clock,
} from "./clock";

/** A stamp is sought only this far into a line. */
const SEARCHED_LENGTH = 1024;
/** Threads can log slightly before the time in the file's name. */
const SLACK_MS = 60_000;

const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)`;
const FRACTION = String.raw`[.,](?<fraction>\d+)`;
/** In order of preference, where two start at the same place. */
const FORMS = [
  String.raw`(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)[ T_]+${TIME}(?:${FRACTION})?(?: ?(?<zone>${ZONE}))?`,
  String.raw`(?<year>(?:19|20)\d\d)?(?<month>\d\d)(?<day>\d\d) +${TIME}${FRACTION}`,
  String.raw`\b(?<month>${MONTH_NAME}) +(?<day>\d\d?) +${TIME}(?:${FRACTION})?(?: (?<year>20\d\d)\b)?`,
  TIME + FRACTION,
  // As ROS prints it.
  String.raw`(?<=^|\[)(?<epoch>\d{10})\.(?<fraction>\d+)`,
].map((form) => new RegExp(String.raw`(?<!\d)${form}`, "i"));

const HINT =
  /(?<!\d)((?:19|20)\d\d)[-/]?(\d\d)[-/]?(\d\d)(?:[ T_-]?(\d\d)(?:[:-]?(\d\d)(?:[:-]?(\d\d))?)?)?(?!\d)/;

type Stamp = Partial<
  Record<
    "year" | "month" | "day" | "hour" | "minute" | "second" | "fraction" | "zone" | "epoch",
    string
  >
>;

/** The first stamp in the line: a later one is part of what the line says. */
export function findStamp(line: string): Stamp | undefined {
  const searched = line.slice(0, SEARCHED_LENGTH);
  let first: RegExpExecArray | undefined;
  for (const form of FORMS) {
    const match = form.exec(searched);
    if (match && match.index < (first?.index ?? Infinity) && isPossible(match.groups!))
      first = match;
    if (first && first.index <= 1) break;
  }
  return first?.groups;
}

function isPossible(stamp: Stamp): boolean {
  const LEAP_YEAR = 2000;
  const year = Number(stamp.year ?? LEAP_YEAR);
  if (stamp.epoch) return stamp.epoch < "9";
  return (
    year >= 1900 &&
    year < 2262 &&
    !Number.isNaN(timeOf(stamp) + (stamp.day ? dateOf(stamp, year) : 0))
  );
}

const timeOf = ({ hour, minute, second }: Stamp) =>
  wallTime(Number(hour), Number(minute), Number(second));
const dateOf = ({ month = "", day }: Stamp, year: number) =>
  wallDate(year, monthNumber(month), Number(day));

/** The times of a log's lines, in turn. */
export class LogTimes {
  /** Whether a year or a date had to be taken from today's. */
  hasGuessed = false;
  readonly #clock: Clock;
  readonly #hint: number | undefined;
  #previous: number | undefined;

  /** A missing year or date comes from the first of `hints` that has one. */
  constructor(clock: Clock, hints: readonly string[]) {
    this.#clock = clock;
    this.#hint = hints.map(parseHint).find((each) => !Number.isNaN(each));
  }

  next(line: string): Nanos | undefined {
    const stamp = findStamp(line);
    if (!stamp) return undefined;
    if (stamp.epoch) return withFraction(Number(stamp.epoch) * 1000, stamp.fraction);
    const wall = stamp.year
      ? dateOf(stamp, Number(stamp.year)) + timeOf(stamp)
      : this.#complete(stamp);
    if (Number.isNaN(wall)) return undefined;
    this.#previous = wall;
    return this.#clock.toNanos(wall, stamp.fraction, stamp.zone);
  }

  /** The nearest to the line before; else the first from the hint on; else the last up to now. */
  #complete(stamp: Stamp): number {
    const anchor = this.#previous ?? this.#hint ?? this.#clock.now();
    const candidates = [-4, -3, -2, -1, 0, 1]
      .map((step) =>
        stamp.day
          ? dateOf(stamp, new Date(anchor).getUTCFullYear() + step)
          : (Math.floor(anchor / DAY_MS) + step) * DAY_MS,
      )
      .map((date) => date + timeOf(stamp));
    if (this.#previous !== undefined) {
      const period = stamp.day ? 366 * DAY_MS : DAY_MS;
      return candidates.find((each) => each >= anchor - period / 2) ?? NaN;
    }
    if (this.#hint !== undefined)
      return candidates.find((each) => each >= anchor - SLACK_MS) ?? NaN;
    this.hasGuessed = true;
    return candidates.findLast((each) => each <= anchor) ?? NaN;
  }
}

function parseHint(text: string): number {
  const [, year, month, day, hour = "0", minute = "0", second = "0"] = HINT.exec(text) ?? [];
  return dateOf({ month, day }, Number(year)) + timeOf({ hour, minute, second });
}
