import type { ValueType } from "../../extensions-sdk/api/value-type";
import { decodeBytes, type Codec } from "../codecs/codec";
import type { Schema } from "../source/source";
import { encodeText } from "../util/bytes";
import { isList, isRecord } from "../util/values";

/** As for Protobuf: types that contain others many times over can describe too much. */
const MOST_DESCRIBED = 200_000;

/** A DataTamer channel as JSON, in the shape in which it decodes. */
export function jsonTranscoder(codec: Codec, name: string) {
  const data = encodeText(JSON.stringify(describe(codec.type, { left: MOST_DESCRIBED })));
  return {
    schema: { name, encoding: "jsonschema", data } satisfies Schema,
    transcode: (snapshot: Uint8Array) => encodeText(stringify(decodeBytes(codec, snapshot))),
  };
}

function describe(type: ValueType, budget: { left: number }): object {
  if (--budget.left < 0) throw new Error(`it has over ${MOST_DESCRIBED} fields`);
  if (type.kind === "array") return { type: "array", items: describe(type.element, budget) };
  if (type.kind === "number")
    return { type: type.primitive.startsWith("float") ? "number" : "integer" };
  if (type.kind !== "struct") return { type: "boolean" };
  const readable = type.fields.filter((field) => field.type.kind !== "unknown");
  const properties = readable.map((field) => [field.name, describe(field.type, budget)] as const);
  return { type: "object", properties: Object.fromEntries(properties) };
}

/** Integers keep all their digits, bytes stay numbers, and what JSON lacks is `"NaN"` or the like. */
function stringify(value: unknown): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : `"${value}"`;
  if (isList(value)) return `[${Array.from(value, stringify).join()}]`;
  if (!isRecord(value)) return String(value);
  const members = Object.keys(value).map(
    (key) => `${JSON.stringify(key)}:${stringify(value[key])}`,
  );
  return `{${members.join()}}`;
}
