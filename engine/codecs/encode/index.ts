import type { Schema } from "../../source/source";
import { encodeText } from "../../util/bytes";
import { createCodec } from "../registry";
import { conform } from "./conform";
import { stringifyExact } from "./json";
import { encodePacked } from "./packed";
import { protobufEncoder } from "./protobuf";

/** Throws, naming the field, where a message does not fit. */
export type Encode = (message: unknown) => Uint8Array;

export function createEncoder(encoding: string, schema: Schema | undefined): Encode {
  if (encoding === "json") return (message) => encodeText(stringifyExact(message));
  const { type } = createCodec(encoding, schema);
  if (encoding === "cdr" || encoding === "ros1")
    return (message) => encodePacked(conform(message, type), type, encoding);
  if (encoding !== "protobuf") throw new Error(`messages cannot be written as ${encoding}`);
  const encode = protobufEncoder(schema!);
  return (message) => {
    // Only checked: filled in, it would set every member of a oneof.
    conform(message, type);
    return encode(message ?? {});
  };
}
