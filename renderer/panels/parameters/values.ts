import { stringifyExact } from "../../../engine/codecs/encode/json";
import { parseJson } from "../../../engine/codecs/json/parse";
import { attempt } from "../../../engine/problem";

export function kindOf(value: unknown): string {
  if (value instanceof Uint8Array) return "bytes";
  if (value instanceof Date) return "date";
  if (Array.isArray(value)) return "array";
  return typeof value === "bigint" ? "number" : typeof value;
}

export function toText(value: unknown): string {
  if (typeof value === "string" || typeof value === "number") return String(value);
  if (value instanceof Date) return value.toISOString();
  return stringifyExact(value instanceof Uint8Array ? [...value] : value);
}

/** Text as a value of the same kind as the parameter has now. Throws where it is none. */
export function fromText(text: string, current: unknown): unknown {
  const kind = kindOf(current);
  if (kind === "string") return text;
  if (kind === "date" && !Number.isNaN(Date.parse(text))) return new Date(text);
  const value = attempt(() => parseJson(text)) ?? attemptNumber(text);
  if (kind === "bytes" && Array.isArray(value) && value.every((it) => it === (it & 0xff)))
    return Uint8Array.from(value);
  if (
    value == null ||
    kindOf(value) !== kind ||
    (kind === "number" && !Number.isFinite(Number(value)))
  )
    throw new Error(EXPECTED[kind] ?? "Enter a value of the same kind");
  const element = Array.isArray(current) && current.length > 0 && kindOf(current[0]);
  const isUniform = (list: unknown) => (list as unknown[]).every((it) => kindOf(it) === element);
  if (element && isUniform(current) && !isUniform(value))
    throw new Error(`Each element must be a ${element}`);
  return value;
}

const EXPECTED: Partial<Record<string, string>> = {
  number: "Enter a number",
  array: "Enter a list, such as [1, 2]",
  bytes: "Enter a list of numbers from 0 to 255",
  object: "Enter a JSON object",
  date: "Enter a date",
};

/** JSON has no `.5` or `+1`. */
const attemptNumber = (text: string) => (text.trim() === "" ? undefined : Number(text));
