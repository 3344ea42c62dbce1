import type { StructType } from "../../../extensions-sdk/api/value-type";
import { chainSteps, type Emit } from "../../paths/evaluate";
import type { Selector } from "../../paths/path";
import { setField } from "../../util/values";
import { requireSchema, type CreateCodec, type MessageReader } from "../codec";
import { select } from "../packed/compile";
import { Program } from "../packed/program";
import { ABSENT, compileLocator, isEnabled, LAYOUT } from "./locate";
import { parseSchema } from "./schema";

export const dataTamerCodec: CreateCodec = (given, warn) => {
  const { name, data } = requireSchema(given, "data_tamer");
  const type = parseSchema(name, new TextDecoder().decode(data));
  const opaque = type.fields.find((field) => field.type.kind === "unknown");
  if (opaque)
    warn(`${name}: ${opaque.name} has a custom serialiser, which hides it and the fields after it`);
  const decode = compileDecoder(type);
  const indexOf = (field: string) => type.fields.findLastIndex((each) => each.name === field);
  return {
    type,
    decode,
    compileExtractor([first, ...rest], emit) {
      if (first?.kind === "field") return compileExtractor(type, indexOf(first.name), rest, emit);
      const evaluate = chainSteps(first ? [first, ...rest] : [], emit);
      return (...message) => evaluate(decode(...message));
    },
    compileIsDisabled(field) {
      const index = indexOf(field);
      return (view, start) => !isEnabled(view, start, index);
    },
  };
};

function compileDecoder({ fields }: StructType): MessageReader<unknown> {
  const checkLength = compileLocator(fields, ABSENT);
  const program = new Program(LAYOUT);
  const keeps = fields.map(({ name, type }, index) => {
    const keep =
      type.kind === "unknown"
        ? "return message;"
        : `${program.constant(setField)}(message, ${JSON.stringify(name)}, ${program.read(type)});`;
    return `if (view.getUint8(mask + ${index >> 3}) & ${1 << (index % 8)}) ${keep}`;
  });
  const length = program.read({ kind: "number", primitive: "uint32" });
  return program.link(`${program.constant(checkLength)}(view, at, end);
    const message = {}, maskBytes = ${length}, mask = at;
    at += maskBytes; ${length};
    ${keeps.join("\n")}
    return message;`);
}

/** It emits only once the whole snapshot has proved to have the right length. */
function compileExtractor(
  { fields }: StructType,
  index: number,
  rest: readonly Selector[],
  emit: Emit,
): MessageReader<void> {
  const type = fields[index]?.type;
  if (!type || type.kind === "unknown") return () => undefined;
  const locate = compileLocator(fields, index);
  const program = new Program(LAYOUT);
  const read = program.link(
    select(program, type, rest, (value) => `${program.constant(emit)}(${value});`),
  );
  return (view, start, end) => {
    const at = locate(view, start, end);
    if (at !== ABSENT) read(view, at, end);
  };
}
