import type { ArrayType, StructType, ValueType } from "../../../extensions-sdk/api/value-type";
import { decodeText } from "../../util/bytes";
import type { MessageReader } from "../codec";
import { NUMBERS, scalarSize, WIDE_TEXTS, type Layout } from "./layout";

/** Values that take no bytes are not bounded by a message's size, so they are counted. */
const MOST_EMPTY_VALUES = 1 << 20;

/**
 * Builds the JavaScript that walks one message. The generated code moves `at` through `view`, from
 * `origin` to `end`.
 *
 * Nothing from a schema or a path becomes code: field names go in as JSON string literals, lengths
 * as numbers, and all else by `constant`.
 */
export class Program {
  readonly #layout: Layout;
  readonly #constants: unknown[] = [];
  readonly #functions: string[] = [];
  readonly #readers = new Map<ValueType, string>();
  readonly #skippers = new Map<ValueType, string>();
  #names = 0;

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  /** Compiles a function body, whose last call to `check()` guards what it has read. */
  link<Result>(body: string): MessageReader<Result> {
    const source = `"use strict";
      const [${this.#constants.map((_, index) => `constant${index}`).join()}] = constants;
      let view, origin = 0, at = 0, end = 0, empties = 0;
      function empty() { if (++empties > ${MOST_EMPTY_VALUES}) tooShort(); }
      function check() { if (at > end) tooShort(); }
      function need(bytes) { if (at + bytes > end) tooShort(); }
      function tooShort() { throw new Error("the message is shorter than its schema says"); }
      ${this.#functions.join("\n")}
      function run() { ${body} }
      return (nextView, start, nextEnd) => {
        view = nextView; origin = at = start; end = nextEnd; empties = 0;
        try { return run(); }
        catch (error) { if (error instanceof RangeError) tooShort(); throw error; }
      };`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the class comment
    const instantiate = new Function("constants", source);
    return (instantiate as (constants: unknown[]) => MessageReader<Result>)(this.#constants);
  }

  /** The name under which generated code sees a value. */
  constant(value: unknown): string {
    const known = this.#constants.indexOf(value);
    return `constant${known >= 0 ? known : this.#constants.push(value) - 1}`;
  }

  uniqueName(): string {
    return `v${this.#names++}`;
  }

  /** An expression that decodes a value and moves past it. */
  read(type: ValueType): string {
    if (type.kind === "boolean") return "(view.getUint8(at++) !== 0)";
    if (type.kind === "number") {
      const { size, name } = NUMBERS[type.primitive];
      const get = `view.get${name}(at - ${size}, ${String(this.#layout.littleEndian)})`;
      return `(at = ${this.#aligned(size)} + ${size}, ${get})`;
    }
    return this.#call(this.#readers, type, () => {
      if (type.kind === "struct") return this.#readStruct(type);
      if (type.kind === "array") return this.#readArray(type);
      if (type.kind === "string" && type.wide) return this.#readWideString();
      const textEnd = this.#layout.stringsEndInNul ? "Math.max(start, at - 1)" : "at";
      return `const size = ${this.#count()}; need(size); const start = at; at += size;
        return ${this.constant(decodeText)}(view, start, ${textEnd});`;
    });
  }

  /** Statements that move past a value. */
  skip(type: ValueType): string {
    const size = scalarSize(type);
    if (size !== undefined) return `at = ${this.#aligned(size)} + ${size};`;
    const call = this.#call(this.#skippers, type, () => {
      if (type.kind === "array") {
        return `const count = ${this.length(type)}; ${this.skipElements(type, "count")}`;
      }
      if (type.kind === "string" && type.wide) return this.#readWideString();
      if (type.kind !== "struct") return `const size = ${this.#count()}; need(size); at += size;`;
      return (
        this.enter(type) + type.fields.map((field) => this.skip(field.type)).join("") + "check();"
      );
    });
    return `${call};`;
  }

  /** Statements that move to a struct's first field, or past a struct that has none. */
  enter({ fields }: StructType): string {
    const size = this.#layout.sized?.structs ? this.#skipSize() : "";
    return fields.length === 0 ? `${size} empty(); at += ${this.#layout.emptyStructBytes};` : size;
  }

  /** An expression for an array's length, which moves to its first element. */
  length(type: ArrayType): string {
    if (type.length === 0) return "(empty(), 0)";
    const count = type.length === undefined ? this.#count() : String(Math.trunc(type.length));
    const name = this.uniqueName();
    // Refuses a count that cannot fit before anything loops over it or allocates for it.
    const limit = `end - at + ${scalarSize(type.element) ? 0 : MOST_EMPTY_VALUES}`;
    const isSized = this.#layout.sized?.lists && scalarSize(type.element) === undefined;
    this.#functions.push(
      `function ${name}() { ${isSized ? this.#skipSize() : ""} const n = ${count}; if (n > ${limit}) tooShort(); return n; }`,
    );
    return `${name}()`;
  }

  skipElements({ element }: ArrayType, count: string): string {
    const size = scalarSize(element);
    // An empty sequence has no padding.
    return size === undefined
      ? `for (let i = 0; i < ${count}; i++) { ${this.skip(element)} check(); }`
      : `if (${count} > 0) at = ${this.#aligned(size)} + ${count} * ${size};`;
  }

  #readStruct(struct: StructType): string {
    const properties = struct.fields.map(({ name, type }) => {
      // As a plain key, this one name would set the prototype.
      const key = name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
      return `${key}: ${this.read(type)}`;
    });
    return `${this.enter(struct)} return { ${properties.join()} };`;
  }

  #readArray(type: ArrayType): string {
    const { element } = type;
    const count = `const count = ${this.length(type)};`;
    if (element.kind !== "number") {
      return `${count} const list = [];
        for (let i = 0; i < count; i++) { list.push(${this.read(element)}); check(); }
        return list;`;
    }
    const { size, name } = NUMBERS[element.primitive];
    const inPlace = `const start = view.byteOffset + at;
      if (start % ${size} === 0) { at += count * ${size}; return new ${name}Array(view.buffer, start, count); }`;
    return `${count}
      if (count > 0) at = ${this.#aligned(size)};
      need(count * ${size});
      ${this.#layout.littleEndian || size === 1 ? inPlace : ""}
      const list = new ${name}Array(count);
      for (let i = 0; i < count; i++) list[i] = ${this.read(element)};
      return list;`;
  }

  /** Some writers count a closing NUL. */
  #readWideString(): string {
    const { unitBytes, countBytes } = this.#layout.wideText ?? WIDE_TEXTS[0]!;
    const unit = this.read({ kind: "number", primitive: unitBytes === 4 ? "uint32" : "uint16" });
    return `const size = ${this.#count()} * ${countBytes}; need(size);
      const stop = at + size; let text = "";
      while (at < stop) text += String.fromCodePoint(${unit});
      if (at > stop) tooShort();
      return text.endsWith("\\0") ? text.slice(0, -1) : text;`;
  }

  #skipSize(): string {
    return `{ const size = ${this.#count()}; need(size); }`;
  }

  #count(): string {
    return this.read({ kind: "number", primitive: "uint32" });
  }

  #aligned(size: number): string {
    const mask = Math.min(size, this.#layout.alignment) - 1;
    return mask === 0 ? "at" : `at + ((origin - at) & ${mask})`;
  }

  #call(defined: Map<ValueType, string>, type: ValueType, body: () => string): string {
    if (!defined.has(type)) {
      const name = this.uniqueName();
      defined.set(type, name);
      const code = body();
      this.#functions.push(`function ${name}() { ${code} }`);
    }
    return `${defined.get(type)!}()`;
  }
}
