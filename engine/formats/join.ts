import type { Block } from "../source/block";
import type { Channel, Schema } from "../source/source";
import type { FileIndex } from "./format";

/** No channel has it, so that messages whose channel is unknown are never selected. */
const NO_CHANNEL = 0xffffffff;

/** One index for several files. A channel that goes on in the next file stays one channel. */
export function joinIndexes(indexes: readonly FileIndex[]): FileIndex {
  const schemas = new SharedSchemas();
  const channels = new Map<string, Channel>();
  let nextId = 0;
  const blocks = indexes.flatMap((index, position) => {
    const ids = new Map<number, number>();
    const occurrences = new Map<string, number>();
    for (const channel of index.channels) {
      const { schema, number } = schemas.share(channel.schema);
      const likeness = JSON.stringify([
        channel.topic,
        channel.encoding,
        number,
        channel.metadata?.get("callerid"),
      ]);
      occurrences.set(likeness, (occurrences.get(likeness) ?? 0) + 1);
      const key = `${likeness}${occurrences.get(likeness)!}`;
      const known = channels.get(key);
      const id = known?.id ?? (position === 0 ? channel.id : nextId);
      const messageCount = (known?.messageCount ?? 0) + channel.messageCount;
      channels.set(key, { ...(known ?? channel), id, schema, messageCount });
      nextId = Math.max(nextId, id + 1);
      ids.set(channel.id, id);
    }
    return indexes.length === 1 ? index.blocks : index.blocks.map((block) => renumber(block, ids));
  });
  return {
    profile: indexes.find(({ profile }) => profile)?.profile,
    channels: [...channels.values()],
    blocks,
    metadata: indexes.flatMap(({ metadata }) => metadata ?? []),
    attachments: indexes.flatMap(({ attachments }) => attachments ?? []),
    parameters: indexes.find(({ parameters }) => parameters)?.parameters,
    began: indexes.length === 1 ? indexes[0]!.began : undefined,
    checkSchemas: indexes.some(({ checkSchemas }) => checkSchemas),
  };
}

/** Gives equal schemas one object, by which their channels come to share one codec. */
class SharedSchemas {
  readonly #byContent = new Map<string, { schema?: Schema; number: number }>();
  /** Gives each byte a character of its own. */
  readonly #decoder = new TextDecoder("latin1");

  share(schema: Schema | undefined): { schema?: Schema; number: number } {
    const key = schema
      ? `${schema.name}\0${schema.encoding}\0${this.#decoder.decode(schema.data)}`
      : "";
    const shared = this.#byContent.get(key) ?? { schema, number: this.#byContent.size };
    this.#byContent.set(key, shared);
    return shared;
  }
}

function renumber(block: Block, ids: ReadonlyMap<number, number>): Block {
  const newId = (id: number) => ids.get(id) ?? NO_CHANNEL;
  return {
    ...block,
    channelIds: block.channelIds?.map(newId),
    async unpack(bytes, options) {
      const batch = await block.unpack(bytes, options);
      return { ...batch, channelIds: batch.channelIds.map(newId) };
    },
  };
}
