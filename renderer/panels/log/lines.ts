import { firstIndexWhere } from "../../../engine/util/search";
import { shortened } from "../../../engine/util/text";
import type { Time } from "../../../extensions-sdk/api";
import type { Line } from "./read-line";

const PAGE_LINES = 1024;
const LONGEST_LINE = 100_000;
const [SEC, NSEC, LEVEL, NODE, PLACE, TEXT_END, FIELD_COUNT] = [0, 1, 2, 3, 4, 5, 6];

interface Page {
  readonly fields: Uint32Array;
  /** Joined into one string once the page is full. */
  texts: string[] | string;
}

/** Gives each distinct name a number. */
class Names {
  readonly #numbers = new Map<string, number>();
  readonly all: string[] = [];

  numberOf(name: string): number {
    let number = this.#numbers.get(name);
    if (number === undefined) this.#numbers.set(name, (number = this.all.push(name) - 1));
    return number;
  }
}

/** A log in pages of numbers and text, without an object for each line. */
export class Lines {
  readonly #pages: (Page | undefined)[] = [];
  readonly #nodes = new Names();
  readonly #places = new Names();
  /** The lines that are held are numbered from `first` up to but not including `end`. */
  first = 0;
  end = 0;

  get nodes(): readonly string[] {
    return this.#nodes.all;
  }

  add({ sec, nsec }: Time, { level, node, text, place }: Line): void {
    const slot = this.end++ % PAGE_LINES;
    if (slot === 0)
      this.#pages.push({ fields: new Uint32Array(PAGE_LINES * FIELD_COUNT), texts: [] });
    const page = this.#pages.at(-1)!;
    const texts = page.texts as string[];
    const kept = shortened(text, LONGEST_LINE);
    const textEnd = this.#textStart(this.end - 1) + kept.length;
    const names = [this.#nodes.numberOf(node), this.#places.numberOf(place)];
    page.fields.set([sec, nsec, level, ...names, textEnd], slot * FIELD_COUNT);
    if (texts.push(kept) === PAGE_LINES) page.texts = texts.join("");
  }

  /** Lets go of whole pages of old lines, down to about this many lines. */
  keepLast(count: number): void {
    for (; this.end - this.first >= count + PAGE_LINES; this.first += PAGE_LINES)
      this.#pages[this.first / PAGE_LINES] = undefined;
  }

  time(line: number): Time {
    return { sec: this.#field(line, SEC), nsec: this.#field(line, NSEC) };
  }

  level(line: number): number {
    return this.#field(line, LEVEL);
  }

  node(line: number): string {
    return this.#nodes.all[this.#field(line, NODE)]!;
  }

  place(line: number): string {
    return this.#places.all[this.#field(line, PLACE)]!;
  }

  text(line: number): string {
    const { texts } = this.#pageOf(line);
    if (typeof texts !== "string") return texts[line % PAGE_LINES]!;
    return texts.slice(this.#textStart(line), this.#field(line, TEXT_END));
  }

  #pageOf(line: number): Page {
    return this.#pages[Math.floor(line / PAGE_LINES)]!;
  }

  #field(line: number, field: number): number {
    return this.#pageOf(line).fields[(line % PAGE_LINES) * FIELD_COUNT + field]!;
  }

  #textStart(line: number): number {
    return line % PAGE_LINES === 0 ? 0 : this.#field(line - 1, TEXT_END);
  }
}

export interface Filter {
  readonly minLevel: number;
  readonly hiddenNodes: readonly string[];
  /** A line must have one of these in its text or its node, in any case. */
  readonly terms: readonly string[];
}

const LINES_PER_STEP = 50_000;

/** The lines that pass a filter, found step by step so that the window stays responsive. */
export class Selection {
  readonly lines: Lines;
  readonly #passes: (line: number) => boolean;
  #next = 0;
  readonly rows: number[] = [];

  constructor(lines: Lines, { minLevel, hiddenNodes, terms }: Filter) {
    this.lines = lines;
    const hidden = new Set(hiddenNodes);
    const escaped = terms.map((term) => term.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
    const pattern = terms.length > 0 ? new RegExp(escaped.join("|"), "i") : undefined;
    this.#passes = (line) =>
      Math.max(1, lines.level(line)) >= minLevel &&
      !hidden.has(lines.node(line)) &&
      (!pattern || pattern.test(lines.text(line)) || pattern.test(lines.node(line)));
  }

  get isComplete(): boolean {
    return this.#next >= this.lines.end;
  }

  step(): void {
    const { rows, lines } = this;
    const gone = firstIndexWhere(rows.length, (row) => rows[row]! >= lines.first);
    if (gone > 0) rows.splice(0, gone);
    this.#next = Math.max(this.#next, lines.first);
    const end = Math.min(lines.end, this.#next + LINES_PER_STEP);
    for (; this.#next < end; this.#next++) if (this.#passes(this.#next)) rows.push(this.#next);
  }

  /** How many rows are at or before a time. */
  rowsThrough({ sec, nsec }: Time): number {
    return firstIndexWhere(this.rows.length, (row) => {
      const time = this.lines.time(this.rows[row]!);
      return (time.sec - sec || time.nsec - nsec) > 0;
    });
  }
}
