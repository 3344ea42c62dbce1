import { characterTest, codeSource, shorthandClass, type CharacterTest } from "./characters";

export type Anchor = "start" | "end" | "last-line-end" | "line-start" | "line-end";

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Part;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export type Part =
  | Repeat
  | { readonly kind: "character"; readonly test: CharacterTest }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Part[] }
  | { readonly kind: "group"; readonly index: number; readonly body: Part }
  | { readonly kind: "atomic"; readonly body: Part }
  /** `back` is how many characters before the position the body starts. */
  | { readonly kind: "look"; readonly body: Part; readonly back: number; readonly wanted: boolean }
  | { readonly kind: "anchor"; readonly anchor: Anchor }
  | { readonly kind: "boundary"; readonly isWord: CharacterTest; readonly wanted: boolean }
  | { readonly kind: "reference"; readonly index: number; readonly ignoreCase: boolean }
  | { readonly kind: "if"; readonly index: number; readonly yes: Part; readonly no: Part };

const CONTROLS = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 }));
const QUANTIFIER = /[*+?]|\{(?:(\d+)|(\d*),(\d*))\}/y;

/** Reads the syntax of Python's `re`. */
export class PatternParser {
  readonly names = new Map<string, number>();
  groupCount = 0;
  readonly #source: string;
  #at = 0;
  #flags = "";

  constructor(source: string) {
    this.#source = source;
  }

  parse(): Part {
    const part = this.#choice();
    if (this.#at < this.#source.length) this.#fail("a ) has no (");
    return part;
  }

  #choice(): Part {
    const parts = [this.#sequence()];
    while (this.#take(/\|/y)) parts.push(this.#sequence());
    return parts.length === 1 ? parts[0]! : { kind: "choice", parts };
  }

  #sequence(): Part {
    const parts: Part[] = [];
    while (true) {
      this.#skipIgnored();
      if (this.#take(/(?=[|)]|$)/y)) break;
      const flags = this.#take(/\(\?([aimsux]+)\)/y);
      if (flags) this.#flags += flags[1]!;
      else parts.push(this.#repeated(this.#atom()));
    }
    return parts.length === 1 ? parts[0]! : { kind: "sequence", parts };
  }

  #skipIgnored(): void {
    this.#take(this.#has("x") ? /(\s|#.*|\(\?#[^)]*\))*/y : /(\(\?#[^)]*\))*/y);
  }

  #repeated(body: Part): Part {
    this.#skipIgnored();
    const quantifier = this.#take(QUANTIFIER);
    if (!quantifier) return body;
    const [symbol, exact, least = exact, most = exact] = quantifier;
    const min = symbol === "+" ? 1 : Number(least ?? 0);
    const max = symbol === "?" ? 1 : most ? Number(most) : Infinity;
    if (min > max) this.#fail(`${symbol} counts backwards`);
    const mode = this.#take(/[?+]/y)?.[0];
    const repeat: Part = { kind: "repeat", body, min, max, lazy: mode === "?" };
    return mode === "+" ? { kind: "atomic", body: repeat } : repeat;
  }

  #atom(): Part {
    if (this.#take(QUANTIFIER)) this.#fail("there is nothing to repeat");
    if (this.#take(/\(/y)) return this.#group();
    if (this.#take(/\[/y)) return this.#character(this.#set());
    if (this.#take(/\./y)) return this.#character(this.#has("s") ? "[^]" : "[^\\n]");
    const anchor = this.#anchor();
    if (anchor) return { kind: "anchor", anchor };
    const boundary = this.#take(/\\([bB])/y);
    if (boundary) {
      const isWord = characterTest(shorthandClass("w", this.#has("a")));
      return { kind: "boundary", isWord, wanted: boundary[1] === "b" };
    }
    const reference = this.#take(/\\(?![0-7]{3})([1-9]\d?)/y);
    if (reference) return this.#reference(reference[1]!);
    return this.#character(this.#shorthand() ?? codeSource(this.#code()));
  }

  #anchor(): Anchor | undefined {
    if (this.#take(/\^/y)) return this.#has("m") ? "line-start" : "start";
    if (this.#take(/\$/y)) return this.#has("m") ? "line-end" : "last-line-end";
    if (this.#take(/\\A/y)) return "start";
    return this.#take(/\\[Zz]/y) ? "end" : undefined;
  }

  #group(): Part {
    const outerFlags = this.#flags;
    const part = this.#take(/\?(?!P<)/y) ? this.#extension() : this.#capture();
    if (!this.#take(/\)/y)) this.#fail("a ( has no )");
    this.#flags = outerFlags;
    return part;
  }

  #capture(): Part {
    const index = ++this.groupCount;
    const name = this.#take(/\?P<([\p{L}_][\p{L}\p{N}_]*)>/uy)?.[1];
    if (name && this.names.has(name)) this.#fail(`two groups are named ${name}`);
    if (name) this.names.set(name, index);
    return { kind: "group", index, body: this.#choice() };
  }

  /** What follows `(?`. */
  #extension(): Part {
    const scoped = this.#take(/([aimsux]*)(?:-([imsx]+))?:/y);
    if (scoped) {
      const [, on = "", off = ""] = scoped;
      this.#flags = (this.#flags + on).replace(/./g, (flag) => (off.includes(flag) ? "" : flag));
      return this.#choice();
    }
    if (this.#take(/>/y)) return { kind: "atomic", body: this.#choice() };
    const look = this.#take(/(<?)([=!])/y);
    if (look) {
      const body = this.#choice();
      const back = look[1] ? widthOf(body) : 0;
      if (Number.isNaN(back)) this.#fail("a look-behind needs a fixed width");
      return { kind: "look", body, back, wanted: look[2] === "=" };
    }
    const reference = this.#take(/P=([^)]*)/y);
    if (reference) return this.#reference(reference[1]!);
    const condition = this.#take(/\(([^)]*)\)/y);
    if (!condition) this.#fail("this (? is unknown; a named group is (?P<name>…)");
    const [index, yes] = [this.#groupIndex(condition[1]!), this.#sequence()];
    this.#take(/\|/y);
    return { kind: "if", index, yes, no: this.#sequence() };
  }

  #reference(group: string): Part {
    return { kind: "reference", index: this.#groupIndex(group), ignoreCase: this.#has("i") };
  }

  #groupIndex(group: string): number {
    const index = this.names.get(group) ?? Number(group);
    return index >= 1 && index <= this.groupCount
      ? index
      : this.#fail(`there is no group ${group}`);
  }

  /** What follows `[`, in JavaScript's syntax. */
  #set(): string {
    const isNegated = this.#take(/\^/y);
    const members: string[] = [];
    do members.push(this.#shorthand() ?? this.#range());
    while (!this.#take(/]/y));
    return isNegated ? `(?!${members.join("|")})[^]` : members.join("|");
  }

  #range(): string {
    const low = this.#code();
    const high = this.#take(/-(?!])/y) ? this.#code() : low;
    if (high < low) this.#fail("a range runs backwards");
    return `[${codeSource(low)}-${codeSource(high)}]`;
  }

  #shorthand(): string | undefined {
    const letter = this.#take(/\\([dsw])/iy)?.[1];
    return letter && shorthandClass(letter, this.#has("a"));
  }

  #code(): number {
    const hex = this.#take(/\\(x\p{AHex}{2}|u\p{AHex}{4}|U00(?:0\p{AHex}|10)\p{AHex}{4})/uy);
    if (hex) return parseInt(hex[1]!.slice(1), 16);
    const octal = this.#take(/\\([0-7]{1,3})/y);
    if (octal) return parseInt(octal[1]!, 8);
    const letter = this.#take(/\\([a-z\d])/iy)?.[1];
    if (letter) return CONTROLS.get(letter) ?? this.#fail(`\\${letter} is no known escape`);
    const plain = this.#take(/\\(.)|([^\\])/suy) ?? this.#fail("it ends too early");
    return (plain[1] ?? plain[2]!).codePointAt(0)!;
  }

  #character(source: string): Part {
    return { kind: "character", test: characterTest(source, this.#has("i")) };
  }

  #has(flag: string): boolean {
    return this.#flags.includes(flag);
  }

  #take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.#at;
    const match = sticky.exec(this.#source);
    if (match) this.#at = sticky.lastIndex;
    return match;
  }

  #fail(reason: string): never {
    throw new Error(`the pattern is wrong at its character ${this.#at}: ${reason}`);
  }
}

/** In characters; NaN where it varies. */
function widthOf(part: Part): number {
  switch (part.kind) {
    case "character":
      return 1;
    case "sequence":
      return part.parts.reduce((sum, each) => sum + widthOf(each), 0);
    case "choice":
      return part.parts.map(widthOf).reduce((a, b) => (a === b ? a : NaN));
    case "group":
    case "atomic":
      return widthOf(part.body);
    case "repeat":
      return part.min === part.max ? part.min * widthOf(part.body) : NaN;
    case "reference":
    case "if":
      return NaN;
    default:
      return 0;
  }
}
