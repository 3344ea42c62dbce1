import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";

import { decodeBytes } from "../../codecs/codec";
import { createCodec } from "../../codecs/registry";
import { messagesOf } from "../../source/batch";
import { linkTo } from "../connect";
import { LiveSource } from "../live-source";

export const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 20 });

/** A source that is closed after the test. */
export async function connectSource(address, { limits, ros1 } = {}) {
  const createSocket = (url, protocols) => new WebSocket(url, protocols);
  const source = new LiveSource(address, linkTo(address, { createSocket, ros1 }), limits);
  onTestFinished(() => source.close());
  await source.whenSettled();
  return source;
}

export const topicsOf = (source) => source.info.channels.map(({ topic }) => topic);
export const problemsOf = (source) => source.state.problems.map(({ message }) => message);
export const idsOf = (source, topic) =>
  new Set(source.info.channels.filter((it) => it.topic === topic).map(({ id }) => id));

export function decodeAll(source, batch) {
  return Array.from(messagesOf(batch), ({ channelId, data }) => {
    const { encoding, schema } = source.info.channels.find(({ id }) => id === channelId);
    return decodeBytes(createCodec(encoding, schema), data);
  });
}

export async function readTopic(source, topic) {
  const messages = [];
  for await (const batch of source.read({ channelIds: idsOf(source, topic) }))
    messages.push(...decodeAll(source, batch));
  return messages;
}
