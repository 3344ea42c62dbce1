import { formatSeconds, fromTime, isFiniteTime } from "../time";
import { toBase64 } from "./bytes";
import { stringifyMessage } from "./json";

/** A spreadsheet runs a cell that starts so as a formula, also after white space. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NUMBER = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** One value as a CSV cell: times as seconds, bytes as base64, lists and structs as JSON. */
export function csvCell(value: unknown): string {
  if (value == null) return "";
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return String(value);
  if (isFiniteTime(value)) return formatSeconds(fromTime(value));
  const text =
    typeof value === "string"
      ? value
      : value instanceof Uint8Array
        ? toBase64(value)
        : stringifyMessage(value);
  const inert = FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  // Semicolons and tabs are delimiters in some locales, and would start a new cell there.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvLine(values: readonly unknown[]): string {
  return `${values.map(csvCell).join()}\n`;
}
