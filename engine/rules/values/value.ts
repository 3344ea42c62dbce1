import type { ValueType } from "../../../extensions-sdk/api/value-type";
import { getField, isList, isRecord } from "../../util/values";
import { isTimeType, UNKNOWN } from "../../value-type";
import type { Match } from "../regex/pattern";

/** As in Python, integers and floats differ: an integer is a `bigint`, a float a `number`. */
export type Value =
  null | boolean | bigint | number | string | ListValue | RecordValue | Level | Match;

/** Lists and records convert a part only when asked for it, as a message can be large. */
export interface ListValue {
  readonly kind: "list";
  readonly length: number;
  readonly at: (index: number) => Value;
}

export interface RecordValue {
  readonly kind: "record";
  readonly keys: () => string[];
  readonly get: (name: string) => Value;
}

export interface Level {
  readonly kind: "level";
  readonly name: string;
  readonly rank: number;
}

export const LEVELS = ["UNKNOWN", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"].map(
  (name, rank): Level => ({ kind: "level", name, rank }),
);

/** The codecs spell every time `{sec, nsec}`; rules written for ROS use its spellings. */
const TIME_FIELDS = new Map([
  ["secs", "sec"],
  ["seconds", "sec"],
  ["nsecs", "nsec"],
  ["nanosec", "nsec"],
  ["nanos", "nsec"],
]);

export function fieldOf(
  type: ValueType,
  name: string,
): { name: string; type: ValueType } | undefined {
  if (type.kind !== "struct") return undefined;
  const isTime = isTimeType(type);
  const spelled = (isTime ? TIME_FIELDS.get(name) : undefined) ?? name;
  return type.fields.find((field) => field.name === spelled);
}

function isFloatType(type: ValueType): boolean {
  return type.kind === "number" && (type.primitive === "float64" || type.primitive === "float32");
}

export function fromDecoded(value: unknown, type = UNKNOWN): Value {
  if (typeof value === "number") {
    return Number.isSafeInteger(value) && !isFloatType(type) ? BigInt(value) : value;
  }
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint") {
    return value;
  }
  if (isList(value)) {
    const element = type.kind === "array" ? type.element : UNKNOWN;
    return { kind: "list", length: value.length, at: (at) => fromDecoded(value[at], element) };
  }
  if (!isRecord(value)) return null;
  return {
    kind: "record",
    keys: () => Object.keys(value),
    get(name) {
      const field = fieldOf(type, name);
      return fromDecoded(getField(value, field?.name ?? name), field?.type);
    },
  };
}

export function listOf(items: readonly Value[]): ListValue {
  return { kind: "list", length: items.length, at: (index) => items[index] ?? null };
}

export function itemsOf({ length, at }: ListValue): Value[] {
  return Array.from({ length }, (_, index) => at(index));
}

type Compound = Extract<Value, object>;

export function is<Kind extends Compound["kind"]>(
  value: Value,
  kind: Kind,
): value is Extract<Compound, { kind: Kind }> {
  return typeof value === "object" && value?.kind === kind;
}

export function isTruthy(value: Value): boolean {
  if (typeof value === "boolean") return value;
  if (typeof value === "number") return value !== 0;
  if (is(value, "list")) return value.length > 0;
  return is(value, "record") ? value.keys().length > 0 : Boolean(value);
}

export function areEqual(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a === "string" || typeof b === "string") return false;
  // Loose equality compares booleans, integers and floats exactly, as Python does.
  // eslint-disable-next-line eqeqeq
  if (typeof a !== "object" && typeof b !== "object") return a == b;
  if (is(a, "list") && is(b, "list")) {
    return a.length === b.length && itemsOf(a).every((item, at) => areEqual(item, b.at(at)));
  }
  if (!is(a, "record") || !is(b, "record")) return false;
  const keys = a.keys();
  return keys.length === b.keys().length && keys.every((key) => areEqual(a.get(key), b.get(key)));
}

/** Plain data. An integer is a number where that is exact. */
export function toPlain(value: Value): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value !== "object" || value === null) return value;
  switch (value.kind) {
    case "list":
      return itemsOf(value).map(toPlain);
    case "record":
      return Object.fromEntries(value.keys().map((key) => [key, toPlain(value.get(key))]));
    case "level":
      return value.name;
    case "match":
      return value.groups[0];
  }
}
