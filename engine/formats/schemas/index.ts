import { inferJsonSchema } from "../../codecs/json/infer";
import { parseJson } from "../../codecs/json/parse";
import { payloadAt } from "../../source/batch";
import { BlockSource } from "../../source/block-source";
import type { Channel, Schema } from "../../source/source";
import { encodeText, textOf } from "../../util/bytes";
import type { FileIndex } from "../format";
import { bundledJsonSchema } from "./bundled";
import { RosSchemas } from "./ros";

/** Makes each channel's schema whole, so that a channel can be decoded with nothing else at hand. */
export async function completeSchemas(index: FileIndex): Promise<Channel[]> {
  const { channels, blocks } = index;
  // Damage is reported when the messages are read for their own sake.
  const messages = new BlockSource(blocks, () => undefined);
  const ros = new Map([
    ["ros1", new RosSchemas(1, channels)],
    ["cdr", new RosSchemas(2, channels)],
  ]);
  const completed = new Map<Schema | undefined, Schema | undefined>();
  const result: Channel[] = [];
  for (const channel of channels) {
    const sample = async () => {
      if (channel.messageCount === 0) return undefined;
      for await (const batch of messages.read({ channelIds: new Set([channel.id]) }))
        return payloadAt(batch, 0);
      return undefined;
    };
    const rosSchemas = ros.get(channel.encoding);
    let { schema } = channel;
    if (rosSchemas) {
      schema = completed.get(schema) ?? (await rosSchemas.complete(channel, sample));
      if (index.checkSchemas)
        schema = await rosSchemas.correct({ ...channel, schema }, await sample());
      if (channel.messageCount > 0) completed.set(channel.schema, schema);
    } else if (channel.encoding === "json" && !schema?.data.length) {
      const name = schema?.name ?? "";
      schema = (await bundledJsonSchema(name)) ?? inferredSchema(name, await sample()) ?? schema;
    }
    result.push({ ...channel, schema });
  }
  return result;
}

function inferredSchema(name: string, message: Uint8Array | undefined): Schema | undefined {
  try {
    const schema = message && inferJsonSchema(parseJson(textOf(message)));
    return schema && { name, encoding: "jsonschema", data: encodeText(JSON.stringify(schema)) };
  } catch {
    // Without a schema, the messages that are JSON can still be read.
    return undefined;
  }
}
