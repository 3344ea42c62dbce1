import type { Field, StructType } from "../../../extensions-sdk/api/value-type";
import { chainSteps, type Emit } from "../../paths/evaluate";
import type { Selector } from "../../paths/path";
import { setField } from "../../util/values";
import { requireSchema, type CreateCodec, type MessageReader } from "../codec";
import { select } from "../packed/compile";
import type { Layout } from "../packed/layout";
import { Program } from "../packed/program";
import { parseSchema } from "./schema";

const LAYOUT: Layout = {
  littleEndian: true,
  alignment: 1,
  stringsEndInNul: false,
  emptyStructBytes: 0,
};

export const dataTamerCodec: CreateCodec = (given, warn) => {
  const { name, data } = requireSchema(given, "data_tamer");
  const type = parseSchema(name, new TextDecoder().decode(data));
  const opaque = type.fields.find((field) => field.type.kind === "unknown");
  if (opaque)
    warn(`${name}: ${opaque.name} has a custom serialiser, which hides it and the fields after it`);
  const decode = compileDecoder(type);
  return {
    type,
    decode,
    compileExtractor([first, ...rest], emit) {
      if (first?.kind === "field") return compileExtractor(type, first.name, rest, emit);
      const evaluate = chainSteps(first ? [first, ...rest] : [], emit);
      return (...message) => evaluate(decode(...message));
    },
    compileIsDisabled(field) {
      const index = type.fields.findLastIndex((each) => each.name === field);
      return (view, start) => !isEnabled(view, start, index);
    },
  };
};

/** Whether the snapshot at `start` holds that top-level field. Its mask follows the mask's length. */
export const isEnabled = (view: DataView, start: number, index: number) =>
  (view.getUint8(start + 4 + (index >> 3)) & (1 << (index % 8))) !== 0;

function compileDecoder(type: StructType): MessageReader<unknown> {
  const program = new Program(LAYOUT);
  const keep = ({ name, type }: Field) =>
    `${program.constant(setField)}(message, ${JSON.stringify(name)}, ${program.read(type)});`;
  return program.link(`const message = {}; ${walk(program, type, keep)} return message;`);
}

/** It emits only once the whole snapshot has proved to have the right length. */
function compileExtractor(type: StructType, name: string, rest: readonly Selector[], emit: Emit) {
  const program = new Program(LAYOUT);
  const wanted = type.fields.findLast((field) => field.name === name);
  if (!wanted || wanted.type.kind === "unknown") return () => undefined;
  const find = (field: Field) => (field === wanted ? "found = at;" : "") + program.skip(field.type);
  const use = select(program, wanted.type, rest, (value) => `${program.constant(emit)}(${value});`);
  return program.link<undefined>(
    `let found = -1; ${walk(program, type, find)} if (found >= 0) { at = found; ${use} }`,
  );
}

function refuseLength(): never {
  throw new Error("the snapshot's length does not fit its schema");
}

/** Statements that run `pass` for each field that the snapshot's mask has switched on. */
function walk(program: Program, { fields }: StructType, pass: (field: Field) => string): string {
  const count = program.read({ kind: "number", primitive: "uint32" });
  const refuse = `${program.constant(refuseLength)}();`;
  const passes = fields.map((field, index) => {
    const body = field.type.kind === "unknown" ? "check(); break fields;" : pass(field);
    return `if (view.getUint8(mask + ${index >> 3}) & ${1 << (index % 8)}) { ${body} }`;
  });
  return `const maskBytes = ${count}, mask = at;
    at += maskBytes;
    if (maskBytes < ${Math.ceil(fields.length / 8)} || ${count} !== end - at) ${refuse}
    fields: { ${passes.join("\n")} if (at !== end) ${refuse} }`;
}
