import type { Nanos } from "../time";
import { stringifyMessage } from "../util/json";

/** A rule as its author wrote it. Plain data, so that it can be saved or posted to a worker. */
export interface Rule {
  readonly name: string;
  /** Expressions; any of them makes a hit. */
  readonly when: readonly string[];
  /** Calls of `create_moment` and `upload`. */
  readonly actions?: readonly string[];
  /** One independent instance runs for each entry, and starts every event with its values. */
  readonly each?: readonly Readonly<Record<string, unknown>>[];
  /** How many clips it may mark in one run. */
  readonly uploadLimit?: number;
}

export interface Moment {
  readonly title: string;
  readonly description: string;
  readonly time: Nanos;
  readonly startTime: Nanos;
  /** The action's other arguments, where they were given. */
  readonly details: Readonly<Record<string, unknown>>;
}

export interface Clip {
  readonly title: string;
  readonly description: string;
  readonly start: Nanos;
  readonly end: Nanos;
  readonly details: Readonly<Record<string, unknown>>;
}

export interface Hit {
  /** An index into the rules that were run. */
  readonly rule: number;
  /** Of the event on which the rule fired. */
  readonly time: Nanos;
  readonly topic: string;
  /** When the run, sequence or counted window began; otherwise `time`. */
  readonly startTime: Nanos;
  /** What `each` and `set_value` stored. */
  readonly values: Readonly<Record<string, unknown>>;
  /** The event's text, if it is a log message. */
  readonly log?: string;
  readonly moments: Moment[];
  readonly clips: Clip[];
}

export function ruleFromExpression(expression: string): Rule {
  return { name: expression, when: [expression] };
}

/** What a hit found, on one line. */
export function detailsOf({ moments, values, log }: Hit): string {
  const stored = Object.entries(values).map(([key, value]) => `${key}=${stringifyMessage(value)}`);
  return [...moments.map(({ title }) => title), ...stored, ...(log ? [log] : [])].join("  ");
}
