import { isMissing, toJsonNumber } from "./csv-numbers";
import { RowSplitter, type Row } from "./csv-rows";
import { isDate, isDateOnly, isTimeOfDay, timeNameScore } from "./csv-times";
import { findStamp } from "./log-times";

const DELIMITERS = [",", ";", "\t", "|", " "];
/** How far down the header can be, below titles and notes. */
const LAST_HEADER_ROW = 100;
const ROWS_COMPARED = 20;
/** Python's logs have a comma within their stamps. */
const COMMA_STAMP = /\d\d:\d\d:\d\d,\d{3}[ \]]/;

export interface Table {
  readonly delimiter: string;
  readonly header: Row;
  /** Some of the rows below the header. */
  readonly rows: readonly Row[];
  /** One, or a date and a time of day; none where no column holds times. */
  readonly timeColumns: readonly number[];
}

const isNumber = (cell: string) =>
  (toJsonNumber(cell, "point") ?? toJsonNumber(cell, "comma")) !== undefined;
const isValue = (cell: string) => isNumber(cell) || isDate(cell) || isTimeOfDay(cell);
const widthOf = ({ cells }: Row) => cells.findLastIndex(Boolean) + 1;

/** Finds the delimiter and the header that the rows below it bear out best. */
export function findTable(lines: readonly string[], timeColumn?: string): Table | undefined {
  let best: { table: Table; score: number } | undefined;
  for (const delimiter of DELIMITERS) {
    const all = new RowSplitter(delimiter).split(lines.slice(0, 5000));
    for (const [index, header] of all.slice(0, LAST_HEADER_ROW).entries()) {
      if (widthOf(header) < 2 || !couldBeHeader(header)) continue;
      const rows = all.slice(index + 1).filter(({ cells }) => cells.some(isValue));
      const next = rows.slice(0, ROWS_COMPARED);
      const fitting = next.filter(
        (row) => widthOf(row) <= header.cells.length && row.cells.length >= widthOf(header),
      );
      const timeColumns = findTimeColumns(header, next, timeColumn);
      // Prose has spaces too, so a table made with them has to fit in every row.
      const fits =
        delimiter === " "
          ? fitting.length === next.length && timeColumns.length > 0
          : fitting.length * 2 >= next.length;
      const splitsStamps =
        delimiter === "," && next.every(({ line }) => COMMA_STAMP.test(lines[line - 1]!));
      if (!fits || splitsStamps || next.length === 0 || findStamp(lines[header.line - 1]!))
        continue;
      const hasTimeName = timeColumns.some(
        (column) => timeNameScore(header.cells[column] ?? "") > 0,
      );
      const named = header.cells.filter(Boolean).length;
      const score =
        [timeColumns.length > 0, hasTimeName].filter(Boolean).length * 10 +
        fitting.length / next.length +
        named / 1e6;
      if (score > (best?.score ?? 0))
        best = { table: { delimiter, header, rows, timeColumns }, score };
    }
  }
  return best?.table;
}

/** Columns can be numbered, but then the time column has a name. */
function couldBeHeader({ cells }: Row): boolean {
  if (cells.some((cell) => isDate(cell) || isTimeOfDay(cell))) return false;
  return !cells.some(isNumber) || (timeNameScore(cells[0]!) > 1 && cells.length > 2);
}

function findTimeColumns({ cells: names }: Row, rows: readonly Row[], wanted?: string): number[] {
  const mostly = (test: (cell: string) => boolean) => (column: number) => {
    const filled = rows.map(({ cells }) => cells[column] ?? "").filter((cell) => !isMissing(cell));
    return filled.filter(test).length * 2 > filled.length;
  };
  const columns = [...names.keys()];
  if (wanted !== undefined) return columns.filter((column) => names[column] === wanted).slice(0, 1);
  const score = (column: number) => timeNameScore(names[column]!);
  const named = columns.filter((column) => score(column) > 0).filter(mostly(isValue));
  const column = named.sort((a, b) => score(b) - score(a))[0] ?? columns.find(mostly(isDate));
  if (column === undefined) return [];
  const pair = [columns.find(mostly(isDateOnly)) ?? -1, columns.find(mostly(isTimeOfDay)) ?? -1];
  return pair.includes(column) && !pair.includes(-1) ? pair : [column];
}
