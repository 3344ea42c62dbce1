import { writeFileSync } from "node:fs";

import { McapWriter, TempBuffer } from "@mcap/core";

/** When generated recordings begin, in seconds since the epoch. */
export const START = 1_700_000_000;

const encoder = new TextEncoder();
export const nanosAt = (seconds) =>
  BigInt(START) * 1_000_000_000n + BigInt(Math.round(seconds * 1e9));

function schemaOf(value) {
  if (Array.isArray(value)) return { type: "array", items: schemaOf(value[0] ?? 0) };
  if (typeof value !== "object") return { type: typeof value };
  const properties = Object.entries(value).map(([name, field]) => [name, schemaOf(field)]);
  return { type: "object", properties: Object.fromEntries(properties) };
}

/**
 * An MCAP made with the stock writer, from `{ [topic]: { messages: [[seconds, message]] } }`.
 * A topic is JSON with a schema like its first message, unless it has its own `schema`, `encoding`
 * and `encode`.
 */
export async function mcapOf(topics, { profile = "", chunkSize = 4096 } = {}) {
  const buffer = new TempBuffer();
  const writer = new McapWriter({ writable: buffer, chunkSize });
  await writer.start({ profile, library: "test" });
  const all = [];
  for (const [topic, { messages, schemaName = "test.Message", ...own }] of Object.entries(topics)) {
    const {
      encoding = "json",
      encode = (message) => encoder.encode(JSON.stringify(message)),
      schema = { encoding: "jsonschema", data: JSON.stringify(schemaOf(messages[0]?.[1] ?? {})) },
    } = own;
    const data = typeof schema.data === "string" ? encoder.encode(schema.data) : schema.data;
    const schemaId = await writer.registerSchema({
      name: schemaName,
      encoding: schema.encoding,
      data,
    });
    const channelId = await writer.registerChannel({
      topic,
      schemaId,
      messageEncoding: encoding,
      metadata: new Map(),
    });
    for (const [seconds, message] of messages)
      all.push({ seconds, channelId, data: encode(message) });
  }
  for (const { seconds, channelId, data } of all.sort((a, b) => a.seconds - b.seconds)) {
    const logTime = nanosAt(seconds);
    await writer.addMessage({ channelId, data, sequence: 0, logTime, publishTime: logTime });
  }
  await writer.end();
  return buffer.get();
}

export async function writeMcap(path, topics, options) {
  writeFileSync(path, await mcapOf(topics, options));
  return path;
}

/** `count` messages at `rate` Hz, made by `make(index)`. */
export const atRate = (rate, count, make) =>
  Array.from({ length: count }, (_, index) => [index / rate, make(index)]);

/** Ten seconds: `/count` at 10 Hz and `/slow` every four seconds. */
export const COUNTING = {
  "/count": { schemaName: "test.Count", messages: atRate(10, 101, (n) => ({ n, half: n / 2 })) },
  "/slow": { schemaName: "test.Slow", messages: atRate(0.25, 3, (n) => ({ label: `slow ${n}` })) },
};
