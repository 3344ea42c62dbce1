import { isLatched, isStaticTf } from "../formats/latched";
import type { Channel, Schema } from "../source/source";
import { NANOS_PER_SECOND, type Nanos } from "../time";
import { toBase64 } from "../util/bytes";
import type { Link, RemoteChannel } from "./link";

/** A step back of less than this is messages overtaking each other. */
export const SMALLEST_JUMP = NANOS_PER_SECOND;
/** A new subscription begins with latched messages, which keep their old times. */
const REPLAY_MS = 1000;

/** A channel of ours. It keeps its id when the server withdraws it and advertises it again. */
export interface Stream {
  readonly channel: Omit<Channel, "messageCount">;
  readonly isLatched: boolean;
  readonly accumulates: boolean;
  count: number;
  /** The greatest time that its messages have had in this run. */
  newest?: Nanos;
}

interface Offer {
  readonly stream: Stream;
  isSubscribed: boolean;
  firstHeard?: number;
}

/** Keeps what is wanted apart from what the server offers now, and subscribes where they meet. */
export class LiveChannels {
  readonly #streams = new Map<string, Stream>();
  readonly #schemas = new Map<string, Schema>();
  #offers = new Map<number, Offer>();
  #offered = new Set<Stream>();

  /** Withdrawn channels stay, last in the list, for as long as they have messages from `since`. */
  list(since: Nanos): Stream[] {
    const withdrawn = [...this.#streams.values()].filter(
      (it) => !this.#offered.has(it) && it.newest !== undefined && it.newest >= since,
    );
    return [...this.#offered, ...withdrawn];
  }

  offer(channels: readonly RemoteChannel[]): void {
    const offerOf = (channel: RemoteChannel) =>
      this.#offers.get(channel.id) ?? { stream: this.#streamOf(channel), isSubscribed: false };
    this.#offers = new Map(channels.map((channel) => [channel.id, offerOf(channel)]));
    this.#offered = new Set(Array.from(this.#offers.values(), ({ stream }) => stream));
  }

  /** The channels stay listed until the next link has given its own. */
  forgetLink(): void {
    this.#offers = new Map();
  }

  forgetTimes(): void {
    for (const stream of this.#streams.values()) stream.newest = undefined;
  }

  subscribe(link: Link, isWanted: (channelId: number) => boolean): void {
    for (const [id, offer] of this.#offers) {
      if (offer.isSubscribed === isWanted(offer.stream.channel.id)) continue;
      offer.isSubscribed = !offer.isSubscribed;
      offer.firstHeard = undefined;
      if (offer.isSubscribed) link.subscribe(id);
      else link.unsubscribe(id);
    }
  }

  streamOf(remoteId: number): Stream | undefined {
    return this.#offers.get(remoteId)?.stream;
  }

  /** Whether a message of this time shows that the sender has started again. */
  isJumpBack(remoteId: number, time: Nanos): boolean {
    const offer = this.#offers.get(remoteId)!;
    const { newest, isLatched } = offer.stream;
    offer.firstHeard ??= performance.now();
    if (newest === undefined || time >= newest || isLatched) return false;
    return newest - time > SMALLEST_JUMP && performance.now() - offer.firstHeard > REPLAY_MS;
  }

  #streamOf({ topic, encoding, schema: given, metadata }: RemoteChannel): Stream {
    // Channels that share one schema object share a compiled decoder.
    const schemaKey = JSON.stringify(given && [given.name, given.encoding, toBase64(given.data)]);
    if (given && !this.#schemas.has(schemaKey)) this.#schemas.set(schemaKey, given);
    const key = JSON.stringify([topic, encoding, schemaKey]);
    const known = this.#streams.get(key);
    if (known) return known;
    const schema = this.#schemas.get(schemaKey);
    const channel = { id: this.#streams.size, topic, encoding, schema, metadata, messageCount: 0 };
    const stream = {
      channel,
      isLatched: isLatched(channel),
      accumulates: isStaticTf(channel),
      count: 0,
    };
    this.#streams.set(key, stream);
    return stream;
  }
}
