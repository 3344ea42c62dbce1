// Tables in the SQLite file format (sqlite.org/fileformat2.html). SQLite itself wants synchronous
// reads, which a URL cannot give, and refuses a file that is cut short.
import type { ReadOptions } from "../../source/byte-source";
import { textOf, viewOf } from "../../util/bytes";
import { checkSize } from "../limits";
import type { Pages } from "./pages";

const PAGE = { interior: 5, leaf: 13, cellCount: 3, rightmostChild: 8 };
const FILE_HEADER_BYTES = 100;
const INTEGER_BYTES = [0, 1, 2, 3, 4, 6, 8];
const SERIAL_TYPE = { null: 0, float: 7, zero: 8, one: 9, firstBlob: 12 };

export type Value = bigint | number | string | Uint8Array | null;

export interface Cell {
  readonly rowId: number;
  readonly size: number;
  /** The start of the row. The rest is in a chain of pages from `overflowPage`. */
  readonly local: Uint8Array;
  readonly overflowPage: number;
}

export interface Table {
  readonly root: number;
  readonly columns: readonly string[];
}

/** SQLite's big-endian varints, read in turn. */
class Varints {
  readonly #bytes: Uint8Array;
  at: number;

  constructor(bytes: Uint8Array, at: number) {
    this.#bytes = bytes;
    this.at = at;
  }

  next(): number {
    for (let value = 0, count = 1; ; count++) {
      const byte = this.#bytes[this.at++];
      if (byte === undefined) throw new Error("a row is damaged");
      if (count === 9) return value * 256 + byte;
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
  }
}

/** A page of a table: its children, or else its rows. */
export async function readNode(pages: Pages, number: number, options?: ReadOptions) {
  const page = await pages.read(number, options);
  const view = viewOf(page);
  const start = number === 1 ? FILE_HEADER_BYTES : 0;
  const isLeaf = page[start] === PAGE.leaf;
  const pointers = start + (isLeaf ? 8 : 12);
  const count = view.getUint16(start + PAGE.cellCount);
  if ((!isLeaf && page[start] !== PAGE.interior) || pointers + 2 * count > page.length) {
    throw new Error("it is damaged");
  }
  const places = Array.from({ length: count }, (_, index) => view.getUint16(pointers + 2 * index));
  if (isLeaf) return { children: [], cells: places.map((at) => readCell(pages, page, at)) };
  if (places.some((at) => at + 4 > page.length)) throw new Error("it is damaged");
  return {
    children: [...places, start + PAGE.rightmostChild].map((at) => view.getUint32(at)),
    cells: [],
  };
}

function readCell({ usableSize, totalBytes }: Pages, page: Uint8Array, at: number): Cell {
  const varints = new Varints(page, at);
  const [size, rowId] = [varints.next(), varints.next()];
  const mostLocal = usableSize - 35;
  const leastLocal = Math.floor(((usableSize - 12) * 32) / 255) - 23;
  const filling = leastLocal + ((size - leastLocal) % (usableSize - 4));
  const localSize = size <= mostLocal ? size : filling <= mostLocal ? filling : leastLocal;
  const end = varints.at + localSize;
  const overflows = localSize < size;
  if (size > totalBytes || end + (overflows ? 4 : 0) > page.length)
    throw new Error("a row is damaged");
  const overflowPage = overflows ? viewOf(page).getUint32(end) : 0;
  return { rowId, size, local: page.subarray(varints.at, end), overflowPage };
}

/** The pages that hold a table's rows, in row order. Those that cannot be read go to `onDamage`. */
export async function* leavesOf(
  pages: Pages,
  root: number,
  onDamage: (page: number, error: unknown) => void,
): AsyncGenerator<{ number: number; cells: Cell[] }, void> {
  const waiting = [root];
  const parents = new Set<number>();
  let lastRowId = -Infinity;
  for (let number; (number = waiting.pop()) !== undefined;) {
    try {
      const { children, cells } = await readNode(pages, number);
      if (parents.has(number) || cells.some(({ rowId }) => rowId <= lastRowId)) {
        throw new Error("it is out of place");
      }
      if (children.length > 0) parents.add(number);
      waiting.push(...children.reverse());
      if (cells.length === 0) continue;
      lastRowId = cells.at(-1)!.rowId;
      yield { number, cells };
    } catch (error) {
      onDamage(number, error);
    }
  }
}

export async function wholeRow(
  pages: Pages,
  cell: Cell,
  options?: ReadOptions,
): Promise<Uint8Array> {
  checkSize(cell.size, "a row");
  const row = new Uint8Array(cell.size);
  row.set(cell.local);
  for (let filled = cell.local.length, next = cell.overflowPage; filled < row.length;) {
    const page = await pages.read(next, options);
    const part = page.subarray(4, Math.min(pages.usableSize, 4 + row.length - filled));
    row.set(part, filled);
    filled += part.length;
    next = viewOf(page).getUint32(0);
  }
  return row;
}

/** A row's values, or only its first `count`. */
export function readValues(row: Uint8Array, count = Infinity): Value[] {
  const types = new Varints(row, 0);
  const headerEnd = types.next();
  const values: Value[] = [];
  for (let at = headerEnd; types.at < headerEnd && values.length < count;) {
    const type = types.next();
    const size =
      type >= SERIAL_TYPE.firstBlob
        ? Math.floor((type - SERIAL_TYPE.firstBlob) / 2)
        : type === SERIAL_TYPE.float
          ? 8
          : (INTEGER_BYTES[type] ?? 0);
    if (at + size > row.length) throw new Error("a row is damaged");
    values.push(readValue(type, row.subarray(at, (at += size))));
  }
  return values;
}

function readValue(type: number, bytes: Uint8Array): Value {
  if (type >= SERIAL_TYPE.firstBlob) return type % 2 === 0 ? bytes : textOf(bytes);
  if (type === SERIAL_TYPE.null) return null;
  if (type === SERIAL_TYPE.float) return viewOf(bytes).getFloat64(0);
  if (type >= SERIAL_TYPE.zero) return type === SERIAL_TYPE.one ? 1n : 0n;
  if (bytes.length === 8) return viewOf(bytes).getBigInt64(0);
  const unsigned = bytes.reduce((value, byte) => value * 256 + byte, 0);
  return BigInt(bytes[0]! < 0x80 ? unsigned : unsigned - 256 ** bytes.length);
}

/** All rows of a small table, by column name. `id` is the row id. */
export async function readRows(
  pages: Pages,
  { root, columns }: Table,
): Promise<Map<string, Value>[]> {
  const rows: Map<string, Value>[] = [];
  const fail = (page: number, cause: unknown) => {
    throw new Error(`page ${page} of the database is damaged or missing`, { cause });
  };
  for await (const { cells } of leavesOf(pages, root, fail)) {
    for (const cell of cells) {
      const values = readValues(await wholeRow(pages, cell));
      const row = new Map(columns.map((name, at) => [name, values[at] ?? null]));
      rows.push(row.set("id", row.get("id") ?? BigInt(cell.rowId)));
    }
  }
  return rows;
}

export function textIn(row: ReadonlyMap<string, Value>, column: string): string {
  const value = row.get(column);
  return value instanceof Uint8Array ? textOf(value) : String(value ?? "");
}

export async function readTables(pages: Pages): Promise<Map<string, Table>> {
  const columns = ["type", "name", "table", "root", "sql"];
  const tables = (await readRows(pages, { root: 1, columns })).filter(
    (row) => row.get("type") === "table",
  );
  return new Map(
    tables.map((row) => {
      const sql = textIn(row, "sql");
      const declarations = sql.slice(sql.indexOf("(") + 1).split(",");
      const names = declarations.map((each) => /\w+/.exec(each)?.[0].toLowerCase() ?? "");
      return [textIn(row, "name"), { root: Number(row.get("root")), columns: names }];
    }),
  );
}
