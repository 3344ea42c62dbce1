import { isUint8Array } from "node:util/types";

import { schemaToWire } from "../../engine/live/foxglove/wire";
import type { Nanos } from "../../engine/time";
import { messageFrame } from "./frames";
import type { ChannelOptions, Client, ServerChannel } from "./options";
import type { Peer } from "./peer";

export class OfferedChannel implements ServerChannel {
  /** As it is advertised. */
  readonly wire: object;
  readonly remove: () => void;
  /** Each subscriber's own id for its subscription. */
  readonly subscribers = new Map<Peer, number>();
  readonly #options: ChannelOptions;
  #last: { time: Nanos; data: Uint8Array } | undefined;

  constructor(id: number, options: ChannelOptions, remove: () => void) {
    const { topic, encoding, schema, metadata } = options;
    this.#options = options;
    this.remove = remove;
    this.wire = {
      id,
      topic,
      ...schemaToWire(encoding, schema),
      metadata: metadata?.size ? Object.fromEntries(metadata) : undefined,
    };
  }

  get hasSubscribers(): boolean {
    return this.subscribers.size > 0;
  }

  send(time: Nanos, data: Uint8Array, to?: Client): boolean {
    this.#check(time, data);
    if (this.#options.latched && !to) this.#last = { time, data: new Uint8Array(data) };
    let reachesAll = true;
    for (const [peer, id] of this.subscribers)
      if (peer === (to ?? peer) && !peer.sendData(messageFrame(id, time, data))) reachesAll = false;
    return reachesAll;
  }

  subscribe(peer: Peer, subscriptionId: number): void {
    this.subscribers.set(peer, subscriptionId);
    if (this.#last) this.send(this.#last.time, this.#last.data, peer);
    const { onSubscribe } = this.#options;
    if (onSubscribe) peer.call(() => onSubscribe(peer));
  }

  /** For callers without a compiler, whose mistake would show only once a client subscribes. */
  #check(time: unknown, data: unknown): void {
    const { topic } = this.#options;
    if (typeof time !== "bigint" || time < 0n)
      throw new TypeError(
        `Cannot send on ${topic}: the time is a bigint of nanoseconds, 0 or more, not ${String(time)}`,
      );
    if (!isUint8Array(data))
      throw new TypeError(`Cannot send on ${topic}: the data is not a Uint8Array or a Buffer`);
  }
}
