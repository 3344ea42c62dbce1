import { asIndex, asList, asText, toFloat } from "./convert";
import { formatValue } from "./format";
import { groupOf } from "./methods";
import { describe, represent, toText } from "./text";
import { areEqual, is, isTruthy, listOf, type Value } from "./value";

/** A function of its arguments alone. It is not called with a null unless it `takesNull`. */
export interface Operator {
  readonly apply: (...operands: Value[]) => Value;
  readonly takesNull?: boolean;
  /** It converts integers to floats, which for a constant can be done once. */
  readonly takesFloats?: boolean;
}

const numeric = (apply: Operator["apply"]): Operator => ({ apply, takesFloats: true });

/** A level has an order among levels only. */
function rank(value: Value, other: Value): number {
  if (typeof value === "number") return value;
  return is(value, "level") && is(other, "level") ? value.rank : toFloat(value);
}

export const CONCATENATE: Operator = {
  apply: (...parts) => parts.map(toText).join(""),
  takesNull: true,
};

export const OPERATORS = new Map<string, Operator>([
  ["==", { apply: areEqual }],
  ["!=", { apply: (a, b) => !areEqual(a, b) }],
  ["<", numeric((a, b) => rank(a, b) < rank(b, a))],
  ["<=", numeric((a, b) => rank(a, b) <= rank(b, a))],
  [">", numeric((a, b) => rank(a, b) > rank(b, a))],
  [">=", numeric((a, b) => rank(a, b) >= rank(b, a))],
  ["is", { apply: (a, b) => a === b, takesNull: true }],
  ["is not", { apply: (a, b) => a !== b, takesNull: true }],
  ["in", { apply: (item, container) => contains(container, item) }],
  ["not in", { apply: (item, container) => !contains(container, item) }],
  ["not", { apply: (a) => !isTruthy(a) }],
  ["+", numeric((a, b) => toFloat(a) + toFloat(b))],
  ["-", numeric((a, b) => toFloat(a) - toFloat(b))],
  ["*", numeric((a, b) => toFloat(a) * toFloat(b))],
  ["/", numeric((a, b) => toFloat(a) / divisor(toFloat(b)))],
  ["%", { apply: modulo }],
  ["-x", { apply: (a) => (typeof a === "bigint" ? -a : -toFloat(a)) }],
  ["+x", { apply: (a) => (typeof a === "bigint" ? a : toFloat(a)) }],
  ["index", { apply: partOf }],
  ["slice", { apply: (whole, from, to) => slice(whole, asIndex(from), asIndex(to)) }],
  ["list", { apply: (...items) => listOf(items), takesNull: true }],
  ["f-string", CONCATENATE],
  ["repr", { apply: represent, takesNull: true }],
  ["format", { apply: (value, spec) => formatValue(value, asText(spec)), takesNull: true }],
]);

export function contains(container: Value, item: Value): boolean {
  if (typeof container === "string") return container.includes(asText(item));
  if (is(container, "record")) return typeof item === "string" && container.keys().includes(item);
  if (!is(container, "list")) throw new Error(`${describe(container)} cannot contain anything`);
  for (let index = 0; index < container.length; index++) {
    if (areEqual(container.at(index), item)) return true;
  }
  return false;
}

/** A field, element, character or group; null where there is none. */
export function partOf(whole: Value, key: Value): Value {
  if (is(whole, "match")) return groupOf(whole, key);
  if (typeof key === "string") return is(whole, "record") ? whole.get(key) : null;
  const index = asIndex(key);
  if (typeof whole === "string") return Array.from(whole).at(index) ?? null;
  if (!is(whole, "list") || index >= whole.length || index < -whole.length) return null;
  return whole.at(index < 0 ? whole.length + index : index);
}

function slice(whole: Value, from: number, to: number): Value {
  if (typeof whole === "string") return Array.from(whole).slice(from, to).join("");
  const { length, at } = asList(whole);
  const clamp = (end: number) => (end < 0 ? Math.max(0, length + end) : Math.min(end, length));
  const first = clamp(from);
  return { kind: "list", length: Math.max(0, clamp(to) - first), at: (index) => at(first + index) };
}

/** Takes the sign of the divisor, as in Python. */
function modulo(a: Value, b: Value): Value {
  const by = divisor(toFloat(b));
  if (typeof a === "bigint" && typeof b === "bigint") return ((a % b) + b) % b;
  const rest = toFloat(a) % by;
  return rest !== 0 && rest < 0 !== by < 0 ? rest + by : rest;
}

function divisor(value: number): number {
  if (value === 0) throw new Error("division by zero");
  return value;
}
