import { shortened } from "../../../engine/util/text";
import { isList } from "../../../engine/util/values";

const LONGEST_LINE = 2000;
const LONGEST_LIST = 50;

/** One line for a call of `log`. Throws where a value is or holds a function. */
export function logText(values: readonly unknown[]): string {
  const parts = values.map((value) => (typeof value === "string" ? value : describe(value, [])));
  return shortened(parts.join(" "), LONGEST_LINE);
}

function describe(value: unknown, ancestors: readonly unknown[]): string {
  if (typeof value === "function")
    throw new Error("log() cannot print a function, or a value that holds one");
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null || value instanceof Error) return String(value);
  if (ancestors.includes(value)) return "[circular]";
  const below = [...ancestors, value];
  const list =
    value instanceof Map || value instanceof Set ? [...(value as Iterable<unknown>)] : value;
  if (!isList(list)) {
    return `{${Object.entries(value)
      .map(([name, field]) => `${name}: ${describe(field, below)}`)
      .join(", ")}}`;
  }
  // A typed array holds no function, so its tail need not be looked at.
  const items = Array.from(
    { length: Array.isArray(list) ? list.length : Math.min(list.length, LONGEST_LIST) },
    (_, at) => describe(list[at], below),
  );
  const rest = list.length > LONGEST_LIST ? [`… ${list.length} in all`] : [];
  return `[${[...items.slice(0, LONGEST_LIST), ...rest].join(", ")}]`;
}
