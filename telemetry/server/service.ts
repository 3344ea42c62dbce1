import { decodeBytes } from "../../engine/codecs/codec";
import { createEncoder } from "../../engine/codecs/encode";
import { createCodec } from "../../engine/codecs/registry";
import { schemaToWire } from "../../engine/live/foxglove/wire";
import type { Schema } from "../../engine/source/source";
import type { CallFrame } from "./frames";
import type { Client, ServiceOptions } from "./options";

export interface OfferedService {
  /** As it is advertised. */
  readonly wire: object;
  answer(call: CallFrame, client: Client): Promise<Uint8Array>;
}

/** Throws where a schema cannot be used. */
export function offerService(id: number, options: ServiceOptions): OfferedService {
  const { name, type = name, encoding = "json", requestSchema, responseSchema, handler } = options;
  const codec = createCodec(encoding, requestSchema);
  const encode = createEncoder(encoding, responseSchema);
  const part = (schema: Schema | undefined) => ({
    schemaEncoding: "jsonschema",
    ...schemaToWire(encoding, schema),
  });
  return {
    wire: { id, name, type, request: part(requestSchema), response: part(responseSchema) },
    async answer(call, client) {
      if (call.encoding !== encoding) throw new Error(`${name} takes only ${encoding}`);
      return encode(await handler(decodeBytes(codec, call.data), client));
    },
  };
}
