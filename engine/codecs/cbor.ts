import { Encoder } from "cbor-x/encode";

import type { ValueType } from "../../extensions-sdk/api/value-type";
import type { Schema } from "../source/source";
import { bytesOf } from "../util/bytes";
import { UNKNOWN } from "../value-type";
import type { Codec } from "./codec";

/** What converters and scripts return travels as CBOR, which keeps typed arrays and bigints. */
const cbor = new Encoder({ useRecords: false, mapsAsObjects: true, variableMapSize: true });

/** A schema that is the JSON of a `ValueType`. */
const VALUE_TYPE_ENCODING = "sightline-value-type";

/** A schema converter's output: CBOR of a `Conversion`. */
export const CONVERSION_ENCODING = "sightline-conversion";
export type Conversion = [converted: unknown, originalChannelId: number, original: Uint8Array];

export function valueTypeSchema(name: string, type = UNKNOWN): Schema {
  const data = new TextEncoder().encode(JSON.stringify(type));
  return { name, encoding: VALUE_TYPE_ENCODING, data };
}

export function encodeCbor(value: unknown): Uint8Array {
  return cbor.encode(value);
}

export function decodeCbor(view: DataView, start: number, end: number): unknown {
  return cbor.decode(bytesOf(view, start, end));
}

export function cborCodec(schema: Schema | undefined): Codec {
  const type =
    schema?.encoding === VALUE_TYPE_ENCODING
      ? (JSON.parse(new TextDecoder().decode(schema.data)) as ValueType)
      : UNKNOWN;
  return { type, decode: decodeCbor };
}

export function conversionCodec(): Codec {
  return { type: UNKNOWN, decode: (...message) => (decodeCbor(...message) as Conversion)[0] };
}
