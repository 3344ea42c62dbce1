import { latchedMessages } from "../formats/latched";
import { ChannelIds, startMcap, type ByteSink, type WriteOptions } from "../formats/mcap/write";
import { messagesOf, retainedBytes, type MessageBatch } from "../source/batch";
import type { Channel } from "../source/source";
import { Notifier } from "../util/async";
import type { LiveSource } from "./live-source";

/** What may wait for a slow disk. More is dropped, and counted. */
const MOST_UNWRITTEN_BYTES = 256 << 20;

export interface RecordOptions extends Pick<WriteOptions, "compression" | "chunkSize"> {
  /** Ends the recording, and completes its file. */
  readonly signal: AbortSignal;
}

/** Writes every topic, those that come later too, as MCAP. Gives the number of messages. */
export async function recordLive(source: LiveSource, options: RecordOptions, sink: ByteSink) {
  const { signal } = options;
  const changed = new Notifier();
  const channels = new Map<number, Channel>();
  const queue: MessageBatch[] = [];
  let queuedBytes = 0;
  let count = 0;

  const learnChannels = () => source.info.channels.forEach((it) => channels.set(it.id, it));
  function enqueue(batch: MessageBatch): void {
    if (batch.count === 0 || signal.aborted) return;
    if (queuedBytes > MOST_UNWRITTEN_BYTES) source.countDropped(batch.count);
    else {
      queue.push(batch);
      queuedBytes += retainedBytes(batch);
    }
    changed.notify();
  }

  learnChannels();
  const { span, profile } = source.info;
  const stopObserving = source.observe({ described: learnChannels, grew: enqueue });
  signal.addEventListener("abort", () => changed.notify());
  source.demand(queue, "all");
  try {
    // The server does not send these again for topics that are subscribed to already.
    const latched = span && (await latchedMessages(source, [...channels.values()], span.end + 1n));
    const writer = await startMcap(profile, [...channels.values()], options, sink);
    const ids = new ChannelIds(writer);
    const write = async (batch: MessageBatch) => {
      for (const message of messagesOf(batch)) {
        const channelId =
          ids.get(message.channelId) ?? (await ids.add(channels.get(message.channelId)!));
        await writer.addMessage({ ...message, channelId });
      }
      count += batch.count;
    };
    if (latched) await write(latched);
    while (true) {
      await changed.until(() => queue.length > 0 || signal.aborted);
      const batch = queue.shift();
      if (!batch) break;
      await write(batch);
      queuedBytes -= retainedBytes(batch);
    }
    await writer.end();
    return count;
  } finally {
    stopObserving();
    source.demand(queue, undefined);
  }
}
