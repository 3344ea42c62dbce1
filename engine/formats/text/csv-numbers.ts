import type { Row } from "./csv-rows";

export type Decimal = "point" | "comma";

const MISSING = /^(?:|-|n\/?a|#n\/a|null|none)$/i;
const NON_FINITE = /^([+-]?)(?:nan|(inf(?:inity)?))$/i;
const PLAIN = /^([+-]?)0*(\d*?)(?:\.(\d*))?(e[+-]?\d+)?$/i;
const ALREADY_JSON = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const UNUSUAL = /[(\u2212\uFF0B-\uFF19]|-$/;
const NEGATIVE = /^(?:\u2212(.+)|\((.+)\)|(.+)-)$/;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?$/,
};

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** `"NaN"`, `"Infinity"` or `"-Infinity"`, as JSON text. */
export function nonFinite(cell: string): string | undefined {
  const match = NON_FINITE.exec(cell);
  return match ? `"${match[2] ? `${match[1] === "-" ? "-" : ""}Infinity` : "NaN"}"` : undefined;
}

/** A number as JSON spells it, with all its digits; nothing where the cell holds none. */
export function toJsonNumber(cell: string, decimal: Decimal): string | undefined {
  if (decimal === "point" && ALREADY_JSON.test(cell)) return cell;
  // Spreadsheets also write a negative number as (2.5) or 2.5-, and digits in full width.
  let text = UNUSUAL.test(cell) ? cell.normalize("NFKC").replace(NEGATIVE, "-$1$2$3") : cell;
  if (GROUPED[decimal].test(text))
    text = text.replace(decimal === "point" ? /[,'’\s]/g : /[.'’\s]/g, "");
  if (decimal === "comma") {
    if (text.includes(".")) return undefined;
    text = text.replace(",", ".");
  }
  const [, sign, whole, fraction, exponent = ""] =
    (/^[+-]?\.?\d/.test(text) && PLAIN.exec(text)) || [];
  if (whole === undefined) return undefined;
  return `${sign === "-" ? "-" : ""}${whole || "0"}${fraction ? `.${fraction}` : ""}${exponent}`;
}

/**
 * Which mark a column uses, from its cells that can be read in one way only. `doubt` is a cell such
 * as 1,234 that the two read differently.
 */
export function decimalEvidence(rows: readonly Row[], column: number) {
  const votes = { point: 0, comma: 0 };
  let doubt: { line: number; cell: string } | undefined;
  for (const { line, cells } of rows) {
    const cell = cells[column] ?? "";
    const [point, comma] = [toJsonNumber(cell, "point"), toJsonNumber(cell, "comma")];
    if (point === comma) continue;
    if (point && comma) doubt ??= { line, cell };
    else votes[point ? "point" : "comma"]++;
  }
  const decimal: Decimal | undefined =
    votes.point + votes.comma === 0 ? undefined : votes.comma > votes.point ? "comma" : "point";
  return { decimal, doubt };
}
