// Prints the seconds taken to read and decode an MCAP file. Plain JavaScript, to run with no loader.
import { open } from "node:fs/promises";

import rosmsg from "@foxglove/rosmsg";
import { MessageReader } from "@foxglove/rosmsg2-serialization";
import zstd from "@foxglove/wasm-zstd";
import { McapIndexedReader } from "@mcap/core";

await zstd.isLoaded;
const started = performance.now();
const file = await open(String(process.argv[2]));
const reader = await McapIndexedReader.Initialize({
  decompressHandlers: { zstd: (bytes, size) => zstd.decompress(bytes, Number(size)) },
  readable: {
    size: async () => (await file.stat({ bigint: true })).size,
    async read(offset, size) {
      const bytes = new Uint8Array(Number(size));
      await file.read(bytes, 0, bytes.length, Number(offset));
      return bytes;
    },
  },
});

/** @type {Map<number, MessageReader>} */
const decoders = new Map();
for (const { id, schemaId } of reader.channelsById.values()) {
  const schema = new TextDecoder().decode(reader.schemasById.get(schemaId)?.data);
  decoders.set(id, new MessageReader(rosmsg.parse(schema, { ros2: true })));
}
for await (const { channelId, data } of reader.readMessages()) {
  decoders.get(channelId)?.readMessage(data);
}
await file.close();
console.log((performance.now() - started) / 1000);
