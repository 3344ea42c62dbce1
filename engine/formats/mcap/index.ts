import { MCAP_MAGIC, McapIndexedReader } from "@mcap/core";

import { startsWith } from "../../util/bytes";
import type { Format } from "../format";
import { unpackChunk } from "./chunk";

export const mcap: Format = {
  name: "MCAP",
  recognizes: (head) => startsWith(head, MCAP_MAGIC),

  async index(file) {
    const summary = await McapIndexedReader.Initialize({
      readable: {
        size: () => Promise.resolve(BigInt(file.size)),
        read: (offset, length) => file.read(Number(offset), Number(length)),
      },
    });
    return {
      profile: summary.header.profile || undefined,
      channels: [...summary.channelsById.values()].map((channel) => ({
        id: channel.id,
        topic: channel.topic,
        encoding: channel.messageEncoding,
        schema: summary.schemasById.get(channel.schemaId),
        metadata: channel.metadata,
        messageCount: Number(summary.statistics?.channelMessageCounts.get(channel.id) ?? 0),
      })),
      blocks: summary.chunkIndexes.map((chunk) => ({
        file,
        offset: Number(chunk.chunkStartOffset),
        length: Number(chunk.chunkLength),
        start: chunk.messageStartTime,
        end: chunk.messageEndTime,
        channelIds:
          chunk.messageIndexLength > 0n ? [...chunk.messageIndexOffsets.keys()] : undefined,
        unpack: unpackChunk,
      })),
    };
  },
};
