import type { MessageDefinition } from "@foxglove/message-definition";

import { bundledJsonSchema, toText } from "../formats/schemas/bundled";
import { RosSchemas } from "../formats/schemas/ros";
import type { Channel, Schema } from "../source/source";
import { encodeText } from "../util/bytes";

export const WRITABLE_ENCODINGS: readonly string[] = ["cdr", "ros1", "json", "protobuf"];

export interface Definition {
  readonly encoding: string;
  readonly schema: Schema;
}

type Datatypes = ReadonlyMap<string, MessageDefinition>;

const bare = (name: string): Schema => ({ name, encoding: "", data: new Uint8Array() });
const channelOf = (schema: Schema) => ({ id: 0, topic: "", encoding: "", schema, messageCount: 0 });

/**
 * How to write a type in one of the server's encodings. Its definition comes from the panel's
 * `datatypes`, else from the server's own channels, else from the bundled ones.
 */
export async function findDefinition(
  name: string,
  encodings: readonly string[],
  channels: readonly Channel[],
  datatypes?: unknown,
): Promise<Definition> {
  const given = datatypes instanceof Map ? (datatypes as Datatypes) : undefined;
  const usable = WRITABLE_ENCODINGS.filter((each) => encodings.includes(each));
  if (usable.length === 0) throw new Error(`the server takes only ${encodings.join(", ")}`);
  const seen = channels.find((it) => it.schema?.name === name && usable.includes(it.encoding));
  if (seen?.schema?.encoding && !given?.has(name))
    return { encoding: seen.encoding, schema: seen.schema };
  for (const encoding of usable) {
    if (encoding === "json")
      return { encoding, schema: (await bundledJsonSchema(name)) ?? bare(name) };
    if (encoding === "protobuf") continue;
    const schema = await rosSchema(name, encoding === "ros1" ? 1 : 2, channels, given);
    if (schema) return { encoding, schema };
  }
  throw new Error(`the definition of ${name} is not known; pass it in the datatypes option`);
}

async function rosSchema(
  name: string,
  version: 1 | 2,
  channels: readonly Channel[],
  datatypes: Datatypes = new Map(),
): Promise<Schema | undefined> {
  const given = Array.from(datatypes, ([type, definition]) => {
    const data = encodeText(toText(definition, version) || "# No fields");
    return channelOf({ name: type, encoding: `ros${version}msg`, data });
  });
  const schemas = new RosSchemas(version, [...channels, ...given]);
  const schema = await schemas.complete(channelOf(bare(name)), () => Promise.resolve(undefined));
  return schema?.encoding ? schema : undefined;
}
