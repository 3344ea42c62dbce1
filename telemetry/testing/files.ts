import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import { loadDecompressHandlers } from "@mcap/support";

export const mcapsIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".mcap"))
    .sort()
    .map((name) => join(folder, name));

/** By the stock readers, through the index and from end to end, with every CRC checked. */
export async function readIndexed(path) {
  const bytes = readFileSync(path);
  const decompressHandlers = await loadDecompressHandlers();
  const stream = new McapStreamReader({ decompressHandlers });
  stream.append(bytes);
  while (stream.nextRecord());
  if (!stream.done()) throw new Error(`${path} has no end`);

  const readable = {
    size: async () => BigInt(bytes.length),
    read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
  };
  const reader = await McapIndexedReader.Initialize({ readable, decompressHandlers });
  const messages = [];
  for await (const message of reader.readMessages()) {
    const channel = reader.channelsById.get(message.channelId);
    messages.push({
      ...message,
      channel,
      topic: channel.topic,
      schema: reader.schemasById.get(channel.schemaId),
    });
  }
  if (reader.statistics.messageCount !== BigInt(messages.length))
    throw new Error(`${path} has wrong statistics`);
  return { reader, messages };
}

export const jsonOf = (data) => JSON.parse(new TextDecoder().decode(data));
export const counting = (count, first = 0) => Array.from({ length: count }, (_, n) => first + n);
