import { OPERATORS, type FilterStep, type MessagePath, type Operand, type SliceStep } from "./path";

const TOPIC = /[\p{L}\p{M}\p{N}_/~-]+/uy;
const NAME = /[\p{L}\p{M}\p{N}_-]+/uy;
const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/y;
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const SPACE = /\s*/y;

/** Throws an error that gives the column. */
export function parsePath(text: string): MessagePath {
  return new PathParser(text.trim()).path();
}

/** The topic of a path whose rest may be unfinished. */
export function topicOfPath(text: string): string | undefined {
  return new PathParser(text.trim()).topic();
}

/** The same path into another topic. */
export function withTopic(path: string, topic: string): string {
  const parser = new PathParser(path.trim());
  parser.topic();
  return quoteTopic(topic) + parser.rest;
}

export function quoteTopic(topic: string): string {
  return quoteUnless(TOPIC, topic);
}

export function quoteField(name: string): string {
  return quoteUnless(NAME, name);
}

export function quoteText(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function quoteUnless(bare: RegExp, text: string): string {
  bare.lastIndex = 0;
  return bare.exec(text)?.[0] === text ? text : quoteText(text);
}

class PathParser {
  readonly #text: string;
  #position = 0;

  constructor(text: string) {
    this.#text = text;
  }

  get rest(): string {
    return this.#text.slice(this.#position);
  }

  topic(): string | undefined {
    return this.#quoted() ?? this.#match(TOPIC);
  }

  path(): MessagePath {
    const topic = this.topic() ?? this.#fail("a topic");
    const steps: MessagePath["steps"][number][] = [];
    while (this.#position < this.#text.length) steps.push(this.#step());
    return { topic, steps };
  }

  #step(): MessagePath["steps"][number] {
    if (this.#accept(".@")) {
      const name = this.#match(NAME) ?? this.#fail("a function name");
      if (!this.#accept("(")) return { kind: "function", name };
      const argument = this.#operand() ?? this.#fail("a number or $variable");
      this.#expect(")");
      return { kind: "function", name, argument };
    }
    if (this.#accept(".")) return { kind: "field", name: this.#fieldName() };
    if (this.#accept("[")) return this.#slice();
    if (this.#accept("{")) return this.#filter();
    return this.#fail('".", "[" or "{"');
  }

  #slice(): SliceStep<Operand> {
    const first = this.#operand();
    const single = !this.#accept(":");
    const last = single ? (first ?? this.#fail("an index")) : this.#operand();
    this.#expect("]");
    return { kind: "slice", first: first ?? 0, last: last ?? -1, single };
  }

  #filter(): FilterStep<Operand> {
    this.#match(SPACE);
    const field = [this.#fieldName()];
    while (this.#accept(".")) field.push(this.#fieldName());
    this.#match(SPACE);
    const operator =
      OPERATORS.find((each) => this.#accept(each)) ?? this.#fail(`one of ${OPERATORS.join(" ")}`);
    const value = this.#operand() ?? this.#fail("a value");
    this.#expect("}");
    return { kind: "filter", field, operator, value };
  }

  #operand(): Operand | undefined {
    this.#match(SPACE);
    const operand = this.#quoted() ?? this.#number() ?? this.#word();
    this.#match(SPACE);
    return operand;
  }

  #number(): number | bigint | undefined {
    const digits = this.#match(NUMBER);
    if (digits === undefined) return undefined;
    const losesDigits = /^[+-]?\d+$/.test(digits) && !Number.isSafeInteger(Number(digits));
    return losesDigits ? BigInt(digits) : Number(digits);
  }

  #word(): Operand | undefined {
    if (this.#accept("$")) return { variable: this.#match(NAME) ?? this.#fail("a variable name") };
    const word = this.#match(NAME);
    if (word === "true" || word === "false") return word === "true";
    return word === undefined ? undefined : { enumMember: word };
  }

  #fieldName(): string {
    return this.#quoted() ?? this.#match(NAME) ?? this.#fail("a field name");
  }

  #quoted(): string | undefined {
    return this.#match(QUOTED)?.slice(1, -1).replace(/\\(.)/g, "$1");
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#position;
    const matched = pattern.exec(this.#text)?.[0];
    this.#position += matched?.length ?? 0;
    return matched;
  }

  #accept(token: string): boolean {
    const found = this.#text.startsWith(token, this.#position);
    if (found) this.#position += token.length;
    return found;
  }

  #expect(token: string): void {
    if (!this.#accept(token)) this.#fail(`"${token}"`);
  }

  #fail(expected: string): never {
    throw new Error(`Expected ${expected} at column ${this.#position + 1}`);
  }
}
