import { is, itemsOf, type Value } from "./value";

const LONGEST_QUOTE = 40;

/** Python's `str`. */
export function toText(value: Value): string {
  if (typeof value === "string") return value;
  return is(value, "level") ? `LogLevel.${value.name}` : represent(value);
}

/** Python's `repr`. */
export function represent(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return floatText(value);
  if (typeof value === "string") {
    const escaped = JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"');
    const prefersDouble = value.includes("'") && !value.includes('"');
    return prefersDouble ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`;
  }
  switch (value.kind) {
    case "list":
      return `[${itemsOf(value).map(represent).join(", ")}]`;
    case "record": {
      const entries = value.keys().map((key) => `${represent(key)}: ${represent(value.get(key))}`);
      return `{${entries.join(", ")}}`;
    }
    case "level":
      return toText(value);
    case "match":
      return `<match ${represent(value.groups[0]!)}>`;
  }
}

/** Names a value in an error message, briefly. */
export function describe(value: Value): string {
  if (is(value, "list") || is(value, "record")) return `a ${value.kind}`;
  const text = represent(value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** Python writes at least two digits of exponent. */
export function exponential(value: number, decimals?: number): string {
  return value.toExponential(decimals).replace(/e([+-])(\d)$/, "e$10$2");
}

function floatText(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${floatText(-value)}`;
  if (value === Infinity) return "inf";
  if (value >= 1e16 || (value > 0 && value < 1e-4)) return exponential(value);
  return Number.isInteger(value) ? `${value}.0` : String(value);
}
