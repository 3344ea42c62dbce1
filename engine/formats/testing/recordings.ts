import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { onTestFinished } from "vitest";

import { openInputs, resolveInputs } from "../../../local/inputs";
import { decodeBytes } from "../../codecs/codec";
import { ChannelCodecs } from "../../codecs/registry";
import { reportingOnce } from "../../problem";
import { messagesOf } from "../../source/batch";
import { blobSource } from "../../source/byte-source";
import { openRecording } from "../open";

export const fileOf = (bytes, name = "file") => blobSource(new Blob([bytes]), name);

/** `problems` gathers the messages of all that is reported. */
export async function openFiles(files, options = {}) {
  const problems = [];
  const report = reportingOnce(({ message }) => problems.push(message));
  const source = await openRecording(files, { ...options, report });
  return { source, problems };
}

export const openBytes = (bytes, options = {}) => openFiles([fileOf(bytes, options.name)], options);

export async function openPath(...paths) {
  const opened = await openFiles(await openInputs(await resolveInputs(paths)));
  onTestFinished(() => opened.source.close());
  return opened;
}

export async function readAll(source, query = {}) {
  const topics = new Map(source.info.channels.map(({ id, topic }) => [id, topic]));
  const messages = [];
  for await (const batch of source.read({ channelIds: new Set(topics.keys()), ...query })) {
    for (const each of messagesOf(batch))
      messages.push({ ...each, topic: topics.get(each.channelId) });
  }
  return messages;
}

/** Decodes from copies of the channels, as a panel in another thread has them. */
export async function decodeAll(source, problems) {
  const codecs = new ChannelCodecs(({ message }) => problems.push(message));
  const channels = new Map(structuredClone(source.info).channels.map((each) => [each.id, each]));
  return (await readAll(source)).map(({ channelId, topic, logTime, data }) => {
    const codec = codecs.get(channels.get(channelId));
    return { topic, logTime, message: codec && decodeBytes(codec, data) };
  });
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "sightline-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
