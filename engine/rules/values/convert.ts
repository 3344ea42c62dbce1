import { describe } from "./text";
import { is, type ListValue, type Value } from "./value";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/;
const NON_FINITE = /^([+-]?)(?:(inf|infinity)|nan)$/;

/** Python's `float`. */
export function toFloat(value: Value): number {
  if (typeof value === "number") return value;
  if (typeof value === "bigint" || typeof value === "boolean") return Number(value);
  if (typeof value === "string") {
    const text = digitsOf(value).toLowerCase();
    if (DECIMAL.test(text)) return Number(text);
    const special = NON_FINITE.exec(text);
    if (special) return special[2] ? Number(`${special[1]!}Infinity`) : NaN;
  }
  throw new Error(`${describe(value)} is not a number`);
}

/** Python's `int`. */
export function toInteger(value: Value): bigint {
  if (typeof value === "bigint" || typeof value === "boolean") return BigInt(value);
  if (typeof value === "number" && Number.isFinite(value)) return BigInt(Math.trunc(value));
  if (typeof value === "string" && /^[+-]?\d+$/.test(digitsOf(value))) {
    return BigInt(digitsOf(value));
  }
  throw new Error(`${describe(value)} is not an integer`);
}

/** Takes a whole float too, since all arithmetic gives floats. */
export function asIndex(value: Value): number {
  if (typeof value === "bigint" || Number.isInteger(value)) return Number(value);
  throw new Error(`${describe(value)} is not an index`);
}

export function asText(value: Value): string {
  if (typeof value === "string") return value;
  throw new Error(`${describe(value)} is not text`);
}

export function asList(value: Value): ListValue {
  if (is(value, "list")) return value;
  throw new Error(`${describe(value)} is not a list`);
}

function digitsOf(text: string): string {
  return text.trim().replace(/(?<=\d)_(?=\d)/g, "");
}
