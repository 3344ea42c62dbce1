import type { Nanos } from "../time";
import { isTruthy, type Value } from "./values/value";

/** What `set_value` has stored. Never changed in place, so that a matcher can keep one. */
export type Scope = ReadonlyMap<string, Value>;

/** Names and indices that lead from `msg` to a value. Equal paths share one object and slot. */
export interface FieldPath {
  readonly slot: number;
  readonly keys: readonly (string | number)[];
}

/** What is the same for every message of a channel. */
export interface Origin {
  readonly topic: string;
  readonly msgtype: string;
  /** False where the schema rules the field out. */
  mayHave(path: FieldPath): boolean;
}

/** The event under evaluation. One object serves all events, so that none costs an allocation. */
export interface Frame {
  readonly time: Nanos;
  readonly origin: Origin;
  scope: Scope;
  /** Set by a matcher as it fires: when what it matched began. */
  startTime: Nanos | undefined;
  read(path: FieldPath): Value;
  /** Says that an event after this time matters, whatever its topic. */
  setAlarm(deadline: Nanos): void;
  warn(message: string): void;
}

export type Evaluate = (frame: Frame) => Value;

/** A running matcher, which remembers earlier events. */
export interface Matcher {
  step(frame: Frame): boolean;
  /** The earliest time after which any event can make it, or a matcher that it made, fire. */
  deadline?(): Nanos | undefined;
}

export const ANYTHING = Symbol("any value");
export const FALSY = Symbol("some false value");

/** How much of a channel is needed: nothing, its times once a deadline has passed, or all. */
export const Need = { none: 0, clock: 1, messages: 2 } as const;

/** What a term does on every message of a channel, as long as no deadline has passed. */
export interface Forecast {
  readonly value: Value | typeof ANYTHING | typeof FALSY;
  /** The `Need` of the matchers that the message reaches. */
  readonly need: number;
}

/** A compiled expression. */
export interface Term {
  /** Makes a closure with fresh state, and adds the matchers that hold the state to the list. */
  start(matchers: Matcher[]): Evaluate;
  /** Without an origin, it holds for all channels. */
  foresee(origin?: Origin): Forecast;
}

export interface Instance {
  readonly evaluate: Evaluate;
  readonly matchers: readonly Matcher[];
}

export function instantiate(term: Term): Instance {
  const matchers: Matcher[] = [];
  return { evaluate: term.start(matchers), matchers };
}

export function deadlineOf(instances: readonly Instance[]): Nanos | undefined {
  return earliest(instances.flatMap(({ matchers }) => matchers.map((each) => each.deadline?.())));
}

export function earliest(times: readonly (Nanos | undefined)[]): Nanos | undefined {
  return times.reduce((a, b) => (a === undefined || (b !== undefined && b < a) ? b : a), undefined);
}

export function isFalsy({ value }: Forecast): boolean {
  return typeof value === "symbol" ? value === FALSY : !isTruthy(value);
}

/** What is needed of a channel by whoever acts when one of these conditions holds. */
export function needOf(conditions: readonly Term[], origin?: Origin): number {
  const forecasts = conditions.map((condition) => condition.foresee(origin));
  return Math.max(...forecasts.map((each) => (isFalsy(each) ? each.need : Need.messages)));
}
