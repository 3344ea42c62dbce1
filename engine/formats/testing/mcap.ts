import { McapWriter, TempBuffer } from "@mcap/core";

import { encodeText } from "../../util/bytes";
import { loadZstd } from "../compression";
import { compressLz4 } from "../compression/lz4-compress";

/**
 * Written by @mcap/core. A channel is `{topic, encoding, schema: [name, encoding, data], metadata}`;
 * a message is `[channel index, time, data]`, where text is taken as UTF-8.
 */
export async function makeMcap(
  channels,
  messages,
  { compression, extras, profile = "", ...options } = {},
) {
  const zstd = await loadZstd();
  const compress = { zstd: (bytes) => zstd.compress(bytes, 1), lz4: compressLz4 }[compression];
  const file = new TempBuffer();
  const writer = new McapWriter({
    writable: file,
    compressChunk: compress && ((bytes) => ({ compression, compressedData: compress(bytes) })),
    ...options,
  });
  const bytesOf = (data) => (typeof data === "string" ? encodeText(data) : data);
  await writer.start({ profile, library: "test" });
  const ids = [];
  for (const { topic, encoding = "json", schema, metadata = {} } of channels) {
    const schemaId = schema
      ? await writer.registerSchema({
          name: schema[0],
          encoding: schema[1],
          data: bytesOf(schema[2]),
        })
      : 0;
    const channel = { topic, messageEncoding: encoding, schemaId };
    ids.push(
      await writer.registerChannel({ ...channel, metadata: new Map(Object.entries(metadata)) }),
    );
  }
  for (const [sequence, [channel, time, data]] of messages.entries()) {
    const times = { logTime: BigInt(time), publishTime: BigInt(time) + 1n };
    await writer.addMessage({ channelId: ids[channel], sequence, ...times, data: bytesOf(data) });
  }
  await extras?.(writer);
  await writer.end();
  return file.get().slice();
}

export const TWO_TOPICS = [{ topic: "/a" }, { topic: "/b" }];

/** Numbered JSON messages, on the two topics in turn. */
export function numbered(count, timeOf = (index) => 1000 + index) {
  return Array.from({ length: count }, (_, n) => [n % 2, timeOf(n), JSON.stringify({ n })]);
}
