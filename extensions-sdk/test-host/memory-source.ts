import { encodeCbor, valueTypeSchema } from "../../engine/codecs/cbor";
import { batchOf, sortByTime } from "../../engine/source/batch";
import { BlockSource } from "../../engine/source/block-source";
import type { Source } from "../../engine/source/source";
import { fromSeconds } from "../../engine/time";

export interface TestTopic {
  readonly schemaName?: string;
  /** Times are in seconds. */
  readonly messages?: readonly { readonly time: number; readonly message: unknown }[];
}

/** A recording of these topics, from time zero to the last message. */
export function memorySource(topics: Readonly<Record<string, TestTopic>>): Source {
  const entries = Object.entries(topics);
  const channels = entries.map(([topic, { schemaName = "", messages = [] }], id) => ({
    id,
    topic,
    encoding: "cbor",
    schema: valueTypeSchema(schemaName),
    messageCount: messages.length,
  }));
  const messages = entries.flatMap(([, topic], channelId) =>
    (topic.messages ?? []).map(({ time, message }) => ({
      channelId,
      logTime: fromSeconds(time),
      data: encodeCbor(message),
    })),
  );
  const batch = sortByTime(batchOf(messages));
  const span = { start: 0n, end: batch.logTimes.at(-1) ?? 0n };
  const file = { name: "test", size: 0, read: () => Promise.resolve(new Uint8Array()) };
  const blocks = new BlockSource(
    [{ ...span, file, offset: 0, length: 0, unpack: () => batch }],
    console.error,
  );
  return {
    info: { name: file.name, channels, span },
    read: (query) => blocks.read(query),
    latest: (channelIds, time) => blocks.latest(channelIds, time),
    close: () => Promise.resolve(),
  };
}
