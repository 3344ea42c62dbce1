import type { ValueType } from "../../../extensions-sdk/api/value-type";
import type { Schema } from "../../source/source";
import { decodeText, fromBase64 } from "../../util/bytes";
import { getField, isRecord, setField } from "../../util/values";
import type { Codec } from "../codec";
import { containsType } from "../contains-type";
import { parseJson } from "./parse";
import { BASE64, typeFromJsonSchema } from "./schema";

export function jsonCodec(schema: Schema | undefined): Codec {
  const type: ValueType =
    schema?.encoding === "jsonschema" && schema.data.length > 0
      ? typeFromJsonSchema(schema.name, JSON.parse(new TextDecoder().decode(schema.data)))
      : { kind: "unknown" };
  const hasBytes = containsType(type, (each) => each === BASE64);
  return {
    type,
    decode(view, start, end) {
      const message = parseJson(decodeText(view, start, end));
      return hasBytes ? withBytes(message, type) : message;
    },
  };
}

/** Replaces base64 text by its bytes, in place. */
function withBytes(value: unknown, type: ValueType): unknown {
  if (type === BASE64) {
    if (Array.isArray(value)) return Uint8Array.from(value);
    return typeof value === "string" ? fromBase64(value) : value;
  }
  if (type.kind === "array" && Array.isArray(value)) {
    return value.map((element) => withBytes(element, type.element));
  }
  if (type.kind === "struct" && isRecord(value)) {
    for (const field of type.fields) {
      const present = getField(value, field.name);
      if (present !== undefined) setField(value, field.name, withBytes(present, field.type));
    }
  }
  return value;
}
