import type { Schema } from "../../source/source";
import { requireSchema, type Codec } from "../codec";
import { parseFileDescriptorSet } from "./descriptor";
import { compileExtract } from "./extract";
import { resolveMessage } from "./resolve";
import { Wire } from "./wire";

/** A map is a list of `{key, value}`, as on the wire. */
export function protobufCodec(schema: Schema | undefined): Codec {
  const { name, data } = requireSchema(schema, "protobuf");
  const message = resolveMessage(parseFileDescriptorSet(data), name);
  return {
    type: message.type,
    decode: (view, start, end) => message.decode(new Wire(view, start, end)),
    compileExtractor(selectors, emit) {
      const extract = compileExtract(message, selectors, emit);
      return (view, start, end) => extract(new Wire(view, start, end));
    },
  };
}
