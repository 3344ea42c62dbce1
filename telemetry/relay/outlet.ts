import type { Nanos } from "../../engine/time";
import type { ChannelOptions, ServerChannel } from "../server/options";
import type { TelemetryServer } from "../server/server";

/** A client needs a moment to subscribe to a new channel, and is then sent what it has missed. */
const CATCH_UP_MS = 1000;
const MOST_CAUGHT_UP_BYTES = 8 << 20;

export interface OutletOptions extends Pick<ChannelOptions, "topic" | "encoding" | "schema"> {
  /** How long it stays advertised without a message. 0 is for ever. */
  readonly ttlSeconds: number;
  /** Whether a later subscriber is sent the last message. */
  readonly isLatched: boolean;
}

/** A relayed channel, which is withdrawn when idle and comes back with its next message. */
export class Outlet {
  readonly #server: TelemetryServer;
  readonly #options: OutletOptions;
  #channel: ServerChannel | undefined;
  #recent: { readonly time: Nanos; readonly data: Uint8Array }[] = [];
  #recentBytes = 0;
  #openedAt = 0;
  #activeAt = performance.now();

  constructor(server: TelemetryServer, options: OutletOptions) {
    this.#server = server;
    this.#options = options;
    this.#open();
  }

  /** Keeps the bytes. */
  send(time: Nanos, data: Uint8Array): void {
    this.#activeAt = performance.now();
    (this.#channel ?? this.#open()).send(time, data);
    if (this.#isNew() && (this.#recentBytes += data.length) < MOST_CAUGHT_UP_BYTES)
      this.#recent.push({ time, data });
    else this.#recent = [{ time, data }];
  }

  closeIfIdle(): void {
    const { ttlSeconds } = this.#options;
    if (ttlSeconds === 0 || performance.now() - this.#activeAt < ttlSeconds * 1000) return;
    this.#channel?.remove();
    this.#channel = undefined;
    this.#recent = [];
    this.#recentBytes = 0;
  }

  #isNew(): boolean {
    return performance.now() - this.#openedAt < CATCH_UP_MS;
  }

  #open(): ServerChannel {
    const { topic, encoding, schema, isLatched } = this.#options;
    this.#openedAt = performance.now();
    const channel = this.#server.addChannel({
      topic,
      encoding,
      schema,
      onSubscribe: (client) => {
        const missed = this.#isNew() ? this.#recent : isLatched ? this.#recent.slice(-1) : [];
        for (const { time, data } of missed) channel.send(time, data, client);
      },
    });
    return (this.#channel = channel);
  }
}
