import type { ValueType } from "../../../extensions-sdk/api/value-type";
import type { Schema } from "../../source/source";
import { decodeText, fromBase64 } from "../../util/bytes";
import { getField, isRecord, setField } from "../../util/values";
import { containsType, UNKNOWN } from "../../value-type";
import type { Codec } from "../codec";
import { parseJson } from "./parse";
import { BASE64, typeFromJsonSchema } from "./schema";

const QUOTED_NON_FINITE = /"(?:NaN|-?Infinity)"/;
const NON_FINITE = new Set<unknown>(["NaN", "Infinity", "-Infinity"]);

export function jsonCodec(schema: Schema | undefined): Codec {
  const type: ValueType =
    schema?.encoding === "jsonschema" && schema.data.length > 0
      ? typeFromJsonSchema(schema.name, JSON.parse(new TextDecoder().decode(schema.data)))
      : UNKNOWN;
  const hasBytes = containsType(type, (each) => each === BASE64);
  return {
    type,
    decode(view, start, end) {
      const text = decodeText(view, start, end);
      const message = parseJson(text);
      return hasBytes || QUOTED_NON_FINITE.test(text) ? revive(message, type) : message;
    },
  };
}

/** Restores, in place, what JSON can only hold as text: bytes, and numbers that are not finite. */
function revive(value: unknown, type: ValueType): unknown {
  if (type.kind === "number") return NON_FINITE.has(value) ? Number(value) : value;
  if (type === BASE64) {
    if (Array.isArray(value)) return Uint8Array.from(value);
    return typeof value === "string" ? fromBase64(value) : value;
  }
  if (type.kind === "array" && Array.isArray(value)) {
    return value.map((element) => revive(element, type.element));
  }
  if (type.kind === "struct" && isRecord(value)) {
    for (const field of type.fields) {
      const present = getField(value, field.name);
      if (present !== undefined) setField(value, field.name, revive(present, field.type));
    }
  }
  return value;
}
