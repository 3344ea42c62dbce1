import { isLatched, latchedMessages } from "../engine/formats/latched";
import type { PlaybackRequest, ServerPlayback } from "../engine/live/link";
import { Cursor } from "../engine/playback/cursor";
import { FASTEST_SPEED, SLOWEST_SPEED } from "../engine/playback/state";
import { mergeBatches, payloadAt, type MessageBatch } from "../engine/source/batch";
import type { Channel, Source, TimeSpan } from "../engine/source/source";
import { earlier, later, type Nanos } from "../engine/time";
import { sleep } from "../engine/util/async";
import { sameMembers } from "../engine/util/sets";
import type { Client, ServerChannel, ServerOptions } from "./server/options";
import { TelemetryServer } from "./server/server";

const TICK_MS = 10;
const LONGEST_READ_MS = 50;
/** After a longer stall, playback goes on from where it was rather than leap ahead. */
const LONGEST_CATCH_UP_MS = 500;
/** From the first subscription, so that those which come with it miss nothing. */
const START_DELAY_MS = 200;

export interface ReplayOptions extends ServerOptions {
  readonly loop?: boolean;
}

/** Plays a recording through a server that lets its clients control that. */
export class Replay {
  readonly #source: Source;
  readonly #span: TimeSpan;
  readonly #options: ReplayOptions;
  readonly #channels = new Map<number, ServerChannel>();
  /** Channels whose present state a client, or without one every client, has yet to be sent. */
  #owed: { channel: Channel; client?: Client }[] = [];
  #status: ServerPlayback["status"] = "buffering";
  #startsAt = Infinity;
  #speed = 1;
  /** All up to and including this has been sent. */
  #time: Nanos;
  #cursor: Cursor | undefined;

  constructor(source: Source, options: ReplayOptions) {
    const { name, denseSpan, span } = source.info;
    if (!span) throw new Error(`${name} has no messages to play`);
    if (span.start < 0n) throw new Error(`${name} has negative times, which cannot be sent`);
    this.#source = source;
    this.#span = denseSpan ?? span;
    this.#options = options;
    this.#time = this.#span.start - 1n;
  }

  /** Serves until the signal. Playback waits for the first subscription. */
  async run(signal: AbortSignal, onListening: (url: string) => void): Promise<void> {
    const { name, profile, channels } = this.#source.info;
    const server = await TelemetryServer.start({
      name,
      encodings: [profile === "ros1" ? "ros1" : profile === "ros2" ? "cdr" : "json"],
      ...this.#options,
      hasClock: true,
      playback: {
        span: this.#span,
        state: () => this.#state(),
        onRequest: (request) => this.#obey(request),
      },
    });
    try {
      for (const channel of channels) {
        const onSubscribe = (client: Client) => this.#join(channel, client);
        this.#channels.set(channel.id, server.addChannel({ ...channel, onSubscribe }));
      }
      onListening(server.url);
      for (let last = performance.now(); !signal.aborted;) {
        await sleep(TICK_MS);
        const now = performance.now();
        await this.#sendOwed();
        if (this.#status === "playing") await this.#advance(server, now - last);
        else if (this.#status === "buffering" && now >= this.#startsAt) {
          this.#status = "playing";
          server.sendPlayback(this.#state());
        }
        last = now;
      }
    } finally {
      this.#cursor?.close();
      await server.close();
    }
  }

  #state(didSeek = false): ServerPlayback {
    const time = later(this.#span.start, this.#time);
    return { status: this.#status, time, speed: this.#speed, didSeek };
  }

  #join(channel: Channel, client: Client): void {
    this.#startsAt = Math.min(this.#startsAt, performance.now() + START_DELAY_MS);
    if (this.#status !== "playing" || isLatched(channel)) this.#owed.push({ channel, client });
  }

  #obey({ isPlaying, speed, seekTo }: PlaybackRequest): ServerPlayback {
    const { start, end } = this.#span;
    const target = seekTo ?? (isPlaying && this.#time >= end ? start - 1n : undefined);
    if (speed > 0) this.#speed = Math.min(FASTEST_SPEED, Math.max(SLOWEST_SPEED, speed));
    if (target !== undefined) this.#seek(later(start - 1n, earlier(end, target)));
    this.#status = isPlaying ? "playing" : "paused";
    return this.#state(target !== undefined);
  }

  #seek(time: Nanos): void {
    this.#time = time;
    this.#cursor?.close();
    this.#cursor = undefined;
    this.#owed = this.#subscribed().map((channel) => ({ channel }));
  }

  async #sendOwed(): Promise<void> {
    const owed = this.#owed;
    const source = this.#source;
    // A seek puts another list in its place, and makes what is being read stale.
    for (let next; owed === this.#owed && (next = owed[0]);) {
      const { client } = next;
      const others = owed.findIndex((each) => each.client !== client);
      const channels = owed.splice(0, others < 0 ? owed.length : others).map((it) => it.channel);
      const plain = new Set(channels.filter((it) => !isLatched(it)).map(({ id }) => id));
      const batch = mergeBatches([
        await source.latest(plain, this.#time),
        await latchedMessages(source, channels, this.#time + 1n),
      ]);
      if (owed === this.#owed) this.#send(batch, client);
    }
  }

  async #advance(server: TelemetryServer, elapsedMs: number): Promise<void> {
    const { start, end } = this.#span;
    if (this.#time >= end) {
      const loops = this.#options.loop === true;
      if (loops) this.#seek(start - 1n);
      else this.#status = "ended";
      server.sendPlayback(this.#state(loops));
      return;
    }
    const ids = new Set(this.#subscribed().map(({ id }) => id));
    if (!this.#cursor || !sameMembers(this.#cursor.channelIds, ids)) {
      this.#cursor?.close();
      this.#cursor = new Cursor(this.#source, ids, this.#time);
    }
    const cursor = this.#cursor;
    const step = Math.round(Math.min(elapsedMs, LONGEST_CATCH_UP_MS) * this.#speed * 1e6);
    const deadline = performance.now() + LONGEST_READ_MS;
    const target = earlier(end, this.#time + BigInt(step));
    const { batches, time } = await cursor.take(target, () => performance.now() > deadline);
    if (cursor !== this.#cursor) return;
    for (const batch of batches) this.#send(batch);
    server.sendTime((this.#time = time));
  }

  #send(batch: MessageBatch, to?: Client): void {
    for (let row = 0; row < batch.count; row++) {
      const channel = this.#channels.get(batch.channelIds[row]!);
      channel?.send(batch.logTimes[row]!, payloadAt(batch, row), to);
    }
  }

  #subscribed(): Channel[] {
    return this.#source.info.channels.filter(({ id }) => this.#channels.get(id)?.hasSubscribers);
  }
}
