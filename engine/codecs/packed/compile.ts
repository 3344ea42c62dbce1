import type { ValueType } from "../../../extensions-sdk/api/value-type";
import { passesFilter, sliceBounds, type Emit } from "../../paths/evaluate";
import type { Selector } from "../../paths/path";
import type { MessageReader } from "../codec";
import type { Layout } from "./layout";
import { Program } from "./program";

/** `onSurplus` hears how many bytes were left over, where there are any. */
export function compileDecoder(
  type: ValueType,
  layout: Layout,
  onSurplus?: (bytes: number) => void,
): MessageReader<unknown> {
  const program = new Program(layout);
  const surplus = onSurplus ? `if (at < end) ${program.constant(onSurplus)}(end - at);` : "";
  return program.link(`const message = ${program.read(type)}; check(); ${surplus} return message;`);
}

/** The reader gives how many bytes are left over after the message. */
export function compileSurplus(type: ValueType, layout: Layout): MessageReader<number> {
  const program = new Program(layout);
  return program.link(`${program.skip(type)} check(); return end - at;`);
}

export function compileExtractor(
  type: ValueType,
  layout: Layout,
  selectors: readonly Selector[],
  emit: Emit,
): MessageReader<void> {
  const program = new Program(layout);
  return program.link(select(program, type, selectors, (v) => `${program.constant(emit)}(${v});`));
}

/** Statements that run `use` on each selected value. They leave `at` anywhere. */
export function select(
  program: Program,
  type: ValueType,
  [selector, ...rest]: readonly Selector[],
  use: (value: string) => string,
): string {
  const name = program.uniqueName();
  if (!selector) return `const ${name} = ${program.read(type)}; check(); ${use(name)}`;

  if (selector.kind === "field" && type.kind === "struct") {
    const index = type.fields.findIndex((field) => field.name === selector.name);
    if (index < 0) return "";
    const skips = type.fields.slice(0, index).map((field) => program.skip(field.type));
    return (
      program.enter(type) + skips.join("") + select(program, type.fields[index]!.type, rest, use)
    );
  }
  if (selector.kind === "slice" && type.kind === "array") {
    const bounds = `${program.constant(sliceBounds)}(${program.constant(selector)}, ${program.length(type)})`;
    return `const [${name}first, ${name}last] = ${bounds};
      if (${name}first <= ${name}last) { ${program.skipElements(type, `${name}first`)} }
      for (let ${name} = ${name}first; ${name} <= ${name}last; ${name}++) {
        const ${name}start = at;
        ${select(program, type.element, rest, use)}
        if (${name} < ${name}last) { at = ${name}start; ${program.skip(type.element)} }
      }`;
  }
  if (selector.kind === "filter") {
    const compared = selector.field.map((field): Selector => ({ kind: "field", name: field }));
    const onward = (value: string) =>
      `if (${program.constant(passesFilter)}(${program.constant(selector)}, ${value})) {
        at = ${name}; ${select(program, type, rest, use)}
      }`;
    return `const ${name} = at; ${select(program, type, compared, onward)}`;
  }
  return "";
}
