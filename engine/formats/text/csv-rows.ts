import { LONGEST_LINE } from "./lines";

export interface Row {
  /** Where it starts, from 1. */
  readonly line: number;
  /** Trimmed. */
  readonly cells: readonly string[];
}

/** Splits lines into cells. A quoted cell can hold delimiters, doubled quotes and line ends. */
export class RowSplitter {
  readonly #delimiter: string;
  readonly #opening: RegExp;
  #line = 0;
  #open?: { line: number; cells: string[]; text: string };

  constructor(delimiter: string) {
    this.#delimiter = delimiter;
    this.#opening = delimiter === " " ? /"/y : / *"/y;
  }

  /** The line on which a quote was opened that is still not closed. */
  get unclosedLine(): number | undefined {
    return this.#open?.line;
  }

  /** Blank rows are left out. */
  split(lines: readonly string[]): Row[] {
    const rows: Row[] = [];
    for (const line of lines) {
      this.#line++;
      const row = this.#splitLine(line);
      if (row?.cells.some(Boolean)) rows.push(row);
    }
    return rows;
  }

  #splitLine(text: string): Row | undefined {
    const { line, cells } = this.#open ?? { line: this.#line, cells: [] as string[] };
    let quoted = this.#open?.text;
    this.#open = undefined;
    for (let at = 0; ;) {
      this.#opening.lastIndex = at;
      if (quoted === undefined && this.#opening.test(text))
        [quoted, at] = ["", this.#opening.lastIndex];
      while (quoted !== undefined) {
        const quote = text.indexOf('"', at);
        if (quote < 0) {
          if (quoted.length > LONGEST_LINE)
            throw new Error(`the quote on line ${line} is never closed`);
          this.#open = { line, cells, text: `${quoted}${text.slice(at)}\n` };
          return undefined;
        }
        const isDoubled = text[quote + 1] === '"';
        quoted += text.slice(at, isDoubled ? quote + 1 : quote);
        at = quote + (isDoubled ? 2 : 1);
        if (!isDoubled) break;
      }
      const end = text.indexOf(this.#delimiter, at);
      const cell = `${quoted ?? ""}${text.slice(at, end < 0 ? undefined : end)}`.trim();
      // Spaces line columns up, so a run of them is one delimiter.
      if (this.#delimiter !== " " || cell !== "" || quoted !== undefined) cells.push(cell);
      if (end < 0) return { line, cells };
      [at, quoted] = [end + 1, undefined];
    }
  }
}
