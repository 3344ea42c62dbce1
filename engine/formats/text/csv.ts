import type { ByteSource } from "../../source/byte-source";
import type { Schema } from "../../source/source";
import { encodeText } from "../../util/bytes";
import type { FileIndex, IndexOptions, OpenOptions } from "../format";
import { decimalEvidence, isMissing, nonFinite, toJsonNumber, type Decimal } from "./csv-numbers";
import { RowSplitter, type Row } from "./csv-rows";
import type { Table } from "./csv-table";
import { timeReader } from "./csv-times";
import { readLines } from "./lines";
import { SpooledTopic, type TimedJson } from "./spooled-topic";

const BOOLEAN = /^(?:true|false)$/i;

interface Column {
  readonly index: number;
  readonly name: string;
  readonly decimal: Decimal;
  /** Absent where the first rows have no value. */
  readonly type?: "number" | "boolean" | "string";
}

/** Each row is a message with a field for each column but the time. An empty cell gives no field. */
export async function indexCsv(
  file: ByteSource,
  table: Table,
  given: IndexOptions,
): Promise<FileIndex> {
  const options: IndexOptions = {
    ...given,
    report: (problem) => given.report({ ...problem, message: `${file.name}: ${problem.message}` }),
  };
  const { header, timeColumns } = table;
  const all = describeColumns(table, options);
  const columns = all.filter(
    ({ index }) => !timeColumns.includes(index) && (header.cells[index] || all[index]!.type),
  );
  const keys = columns.map(({ name }) => JSON.stringify(name));
  const timeCell = ({ cells }: Row) => timeColumns.map((column) => cells[column] ?? "").join(" ");
  const { name, decimal } = all[timeColumns[0]!]!;
  const readTime = timeReader(name, table.rows.map(timeCell), decimal, options);

  const faults = new Faults();
  function toMessage(row: Row): TimedJson[] {
    if (row.line <= header.line || timeCell(row) === timeCell(header)) return [];
    const time = readTime(timeCell(row));
    if (time === undefined || BigInt.asIntN(64, time) !== time) {
      faults.add("without a readable time, skipped", row, timeCell(row));
      return [];
    }
    if (row.cells.length === 1) {
      faults.add("with nothing but a time, skipped", row, timeCell(row));
      return [];
    }
    const surplus = row.cells.slice(header.cells.length).find(Boolean);
    if (surplus) {
      faults.add("with more cells than the header, skipped", row, surplus);
      return [];
    }
    const fields = columns.flatMap((column, at) => {
      const cell = row.cells[column.index] ?? "";
      if (column.type === "string" ? cell === "" : isMissing(cell)) return [];
      const value = toJsonValue(cell, column);
      if (value === undefined && column.type)
        faults.add(`with text in the column "${column.name}"`, row, cell);
      return `${keys[at]!}:${value ?? JSON.stringify(cell)}`;
    });
    return [{ time, json: `{${fields.join()}}` }];
  }

  const topic = new SpooledTopic(file, options.createSpool());
  const splitter = new RowSplitter(table.delimiter);
  for await (const lines of readLines(file, given))
    await topic.add(splitter.split(lines).flatMap(toMessage));
  if (topic.count === 0)
    throw new Error(
      `the column "${name}" holds no time that can be read, only the like of "${timeCell(table.rows[0]!)}"`,
    );
  faults.report(options);
  if (splitter.unclosedLine !== undefined) {
    const message = `the quote on line ${splitter.unclosedLine} is never closed, so the rows from there on are lost`;
    options.report({ severity: "error", message });
  }
  return topic.finish(schemaOf(columns));
}

function describeColumns({ header, rows, delimiter }: Table, options: OpenOptions): Column[] {
  const evidence = header.cells.map((_, index) => decimalEvidence(rows, index));
  const usual = evidence.find(({ decimal }) => decimal)?.decimal;
  const taken = new Set<string>();
  return header.cells.map((title, index) => {
    const base = (index === 0 ? title.replace(/^#\s*/, "") : title) || `column${index + 1}`;
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base}_${copy}`;
    taken.add(name);

    const { decimal: own, doubt } = evidence[index]!;
    const known = options.decimal ?? own ?? usual;
    const decimal = known ?? (doubt?.cell.includes(",") && delimiter !== "," ? "comma" : "point");
    if (!known && doubt && (delimiter === ";" || doubt.cell.includes(","))) {
      options.report({
        severity: "warning",
        message: `"${doubt.cell}" on line ${doubt.line} can have a decimal or a thousands mark, and is read as ${toJsonNumber(doubt.cell, decimal)!}`,
        hint: "Say which with --decimal point or --decimal comma",
      });
    }
    const cells = rows.map((row) => row.cells[index] ?? "").filter((cell) => !isMissing(cell));
    const fits = (type: Column["type"]) =>
      cells.filter((cell) => toJsonValue(cell, { decimal, type }) !== undefined).length * 2 >
      cells.length;
    return { index, name, decimal, type: (["number", "boolean", "string"] as const).find(fits) };
  });
}

/** Nothing where the cell is not of the column's type. */
function toJsonValue(
  cell: string,
  { type, decimal }: Pick<Column, "type" | "decimal">,
): string | undefined {
  if (type === "string") return JSON.stringify(cell);
  if (type !== "number" && BOOLEAN.test(cell)) return cell.toLowerCase();
  return type === "boolean" ? undefined : (toJsonNumber(cell, decimal) ?? nonFinite(cell));
}

function schemaOf(columns: readonly Column[]): Schema {
  const properties = Object.fromEntries(columns.map(({ name, type }) => [name, { type }]));
  return {
    name: "csv",
    encoding: "jsonschema",
    data: encodeText(JSON.stringify({ type: "object", properties })),
  };
}

/** Counts the rows that have each kind of fault, and remembers the first. */
class Faults {
  readonly #byKind = new Map<string, { count: number; example: string }>();

  add(kind: string, { line }: Row, cell: string): void {
    const fault = this.#byKind.get(kind) ?? {
      count: 0,
      example: `"${cell.slice(0, 40)}" on line ${line}`,
    };
    fault.count++;
    this.#byKind.set(kind, fault);
  }

  report({ report }: OpenOptions): void {
    for (const [kind, { count, example }] of this.#byKind) {
      const message =
        count === 1
          ? `1 row ${kind}: ${example}`
          : `${count} rows ${kind}, the first being ${example}`;
      report({ severity: "warning", message });
    }
  }
}
