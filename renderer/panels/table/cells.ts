import { formatSeconds, fromTime, isFiniteTime, isTime } from "../../../engine/time";
import { getField, isList, isRecord } from "../../../engine/util/values";
import { formatNumber, plural } from "../../ui/format";

/** The fields that lead to a cell from its row. */
export type Column = readonly string[];

const ROWS_SAMPLED = 50;
const MOST_COLUMNS = 100;
const DEEPEST_COLUMN = 4;

const hasParts = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && !isTime(value);

export const cellOf = (row: unknown, column: Column) => column.reduce(getField, row);
export const nameOf = (column: Column) => column.join(".") || "value";
export const canOpen = (value: unknown) => (isList(value) ? value.length > 0 : hasParts(value));

export function rowsOf(value: unknown): ArrayLike<unknown> {
  if (isList(value)) return value;
  return value === undefined ? [] : [value];
}

/** `flattens` gives each field of a nested message a column of its own. */
export function columnsOf(rows: ArrayLike<unknown>, flattens: boolean): Column[] {
  const columns = new Map<string, Column>();
  function visit(value: unknown, column: Column): void {
    if (hasParts(value) && column.length < (flattens ? DEEPEST_COLUMN : 1)) {
      for (const [name, field] of Object.entries(value)) visit(field, [...column, name]);
    } else if (columns.size < MOST_COLUMNS) columns.set(nameOf(column), column);
  }
  for (let index = 0; index < Math.min(rows.length, ROWS_SAMPLED); index++) visit(rows[index], []);
  return [...columns.values()];
}

export function textOf(value: unknown): string {
  if (typeof value === "number") return formatNumber(value, 9);
  if (typeof value === "string") return value;
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  if (isFiniteTime(value)) return formatSeconds(fromTime(value));
  if (isList(value)) return plural(value.length, "item");
  return isRecord(value) ? plural(Object.keys(value).length, "field") : "";
}

const collator = new Intl.Collator("en", { numeric: true });

function sortKey(value: unknown): number | bigint | string | undefined {
  if (typeof value === "bigint" || typeof value === "string") return value;
  if (isFiniteTime(value)) return fromTime(value);
  const number = isList(value) ? value.length : isRecord(value) ? NaN : Number(value ?? NaN);
  return Number.isNaN(number) ? undefined : number;
}

/** Row indexes in the order of a column. Missing values come last in both directions. */
export function sortedRows(rows: ArrayLike<unknown>, column: Column, descends: boolean): number[] {
  const keys = Array.from(rows, (row) => sortKey(cellOf(row, column)));
  return [...keys.keys()].sort((first, second) => {
    const [a, b] = [keys[first], keys[second]];
    if (a === undefined || b === undefined)
      return Number(a === undefined) - Number(b === undefined);
    const isText = typeof a === "string" || typeof b === "string";
    const order = isText ? collator.compare(String(a), String(b)) : Number(a > b) - Number(a < b);
    return descends ? -order : order;
  });
}
