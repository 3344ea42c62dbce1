import { LogChannel } from "./channel";
import type { Sink } from "./sink";

/** A program's channels by name, and the sinks that they all share. */
export class ChannelRegistry {
  readonly #channels = new Map<string, LogChannel>();
  readonly #sinks = new Set<Sink>();

  /** Makes the channel when it is first asked for. */
  channel(name: string): LogChannel {
    const known = this.#channels.get(name);
    if (known) return known;
    const channel = new LogChannel(name);
    for (const sink of this.#sinks) channel.addSink(sink);
    this.#channels.set(name, channel);
    return channel;
  }

  /** To every channel, present and future. */
  addSink(sink: Sink): void {
    this.#sinks.add(sink);
    for (const channel of this.#channels.values()) channel.addSink(sink);
  }

  /** Takes every sink off its channels and closes it. Rejects with the first failure. */
  async close(): Promise<void> {
    const sinks = new Set(this.#sinks);
    this.#sinks.clear();
    for (const channel of this.#channels.values()) {
      for (const sink of channel.sinks) {
        sinks.add(sink);
        channel.removeSink(sink);
      }
    }
    const results = await Promise.allSettled([...sinks].map(async (sink) => await sink.close?.()));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }
}
