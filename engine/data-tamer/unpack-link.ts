import type { Link, LinkListener, OpenLink, RemoteChannel } from "../live/link";
import { messageOf } from "../problem";
import type { Nanos } from "../time";
import {
  carriesSchemas,
  carriesSnapshots,
  frameSnapshot,
  isUnpackedAmong,
  schemasReader,
  schemaTopicsFor,
  snapshotReader,
  unpackedChannel,
  type Announced,
  type RosSnapshot,
} from "./ros-messages";

/** Clear of any id that a link gives. */
const FIRST_UNPACKED_ID = 2 ** 30;
/** For each topic, of the snapshots that wait for their schema. The oldest go first. */
const MOST_HELD_BYTES = 32 << 20;
const HELD_OVERHEAD_BYTES = 256;
/** A new channel is delivered unasked for this long, so that its first reader misses nothing. */
const HEAD_START_MS = 2000;

interface SchemaTopic {
  readonly topic: string;
  readonly byHash: Map<bigint, Announced>;
  last?: { readonly time: Nanos; readonly data: Uint8Array };
}

interface Carrier {
  readonly channel: RemoteChannel;
  readonly byHash: Map<bigint, RemoteChannel>;
  read?: (data: Uint8Array) => RosSnapshot;
  held: { readonly time: Nanos; readonly snapshot: RosSnapshot }[];
  heldBytes: number;
  lost: number;
}

export interface UnpackOptions {
  /** Times messages by the writer's clock. By default they keep the server's, as other topics do. */
  readonly usesSnapshotTime?: boolean;
}

/** Links that also offer each DataTamer channel within the server's `Snapshot` topics. */
export function unpackingSnapshots(open: OpenLink, options: UnpackOptions = {}): OpenLink {
  return (listener) => new Unpacker(open, listener, options).link;
}

class Unpacker {
  readonly link: Link;
  readonly #inner: Link;
  readonly #listener: LinkListener;
  readonly #options: UnpackOptions;
  readonly #schemaTopics = new Map<number, SchemaTopic>();
  readonly #carriers = new Map<number, Carrier>();
  readonly #wanted = new Set<number>();
  readonly #subscribed = new Set<number>();
  readonly #headStarts = new Map<number, ReturnType<typeof setTimeout>>();
  #channels = new Map<number, RemoteChannel>();
  #nextId = FIRST_UNPACKED_ID;

  constructor(open: OpenLink, listener: LinkListener, options: UnpackOptions) {
    this.#listener = listener;
    this.#options = options;
    const inner = (this.#inner = open({
      ...listener,
      channels: (channels) => this.#takeChannels(channels),
      message: (id, time, data) => this.#receive(id, time, data),
    }));
    this.link = {
      subscribe: (id) => this.#want(id),
      unsubscribe: (id) => {
        this.#wanted.delete(id);
        this.#subscribeAround(id);
      },
      advertise: (advertisement) => inner.advertise(advertisement),
      unadvertise: (topic) => inner.unadvertise(topic),
      publish: (topic, message) => inner.publish(topic, message),
      callService: inner.callService?.bind(inner),
      setParameter: inner.setParameter?.bind(inner),
      fetchAsset: inner.fetchAsset?.bind(inner),
      controlPlayback: inner.controlPlayback?.bind(inner),
      close: () => {
        for (const timer of this.#headStarts.values()) clearTimeout(timer);
        inner.close();
      },
    };
  }

  #want(id: number): void {
    this.#wanted.add(id);
    // The server has sent its latched schemas to us already, and will not again.
    const last = this.#schemaTopics.get(id)?.last;
    if (last) queueMicrotask(() => this.#listener.message(id, last.time, last.data));
    this.#subscribeAround(id);
  }

  #takeChannels(channels: readonly RemoteChannel[]): void {
    this.#channels = new Map(channels.map((channel) => [channel.id, channel]));
    for (const ids of [this.#schemaTopics, this.#carriers, this.#subscribed, this.#wanted])
      for (const id of ids.keys())
        if (id < FIRST_UNPACKED_ID && !this.#channels.has(id)) ids.delete(id);
    for (const channel of channels) {
      const { id, topic } = channel;
      if (carriesSchemas(channel) && !this.#schemaTopics.has(id))
        this.#schemaTopics.set(id, { topic, byHash: new Map() });
      if (!carriesSnapshots(channel)) continue;
      if (isUnpackedAmong(channels, topic)) this.#carriers.delete(id);
      else if (!this.#carriers.has(id))
        this.#carriers.set(id, { channel, byHash: new Map(), held: [], heldBytes: 0, lost: 0 });
      this.#subscribe(id);
    }
    this.#offer();
    for (const id of this.#schemaTopics.keys()) this.#subscribe(id);
  }

  /** Lists the channels, with one for each schema, and delivers what has waited for those. */
  #offer(): void {
    const carriers = [...this.#carriers.values()];
    for (const { channel, byHash } of carriers) {
      const topics = schemaTopicsFor(channel.topic, [...this.#schemaTopics.values()]);
      for (const [hash, announced] of topics.flatMap((each) => [...each.byHash])) {
        if (byHash.has(hash)) continue;
        const id = this.#nextId++;
        byHash.set(hash, { id, ...unpackedChannel(channel.topic, announced) });
        const end = () => {
          this.#headStarts.delete(id);
          this.#subscribeAround(id);
        };
        this.#headStarts.set(id, setTimeout(end, HEAD_START_MS));
      }
    }
    const unpacked = carriers.flatMap(({ byHash }) => [...byHash.values()]);
    this.#listener.channels([...this.#channels.values(), ...unpacked]);
    for (const carrier of carriers) {
      carrier.heldBytes = 0;
      for (const { time, snapshot } of carrier.held.splice(0))
        this.#deliver(carrier, time, snapshot);
      this.#subscribe(carrier.channel.id);
    }
  }

  #subscribeAround(id: number): void {
    for (const each of id < FIRST_UNPACKED_ID ? [id] : this.#carriers.keys()) this.#subscribe(each);
  }

  #subscribe(id: number): void {
    const unpacked = this.#carriers.get(id)?.byHash;
    const isNeeded =
      this.#wanted.has(id) ||
      this.#schemaTopics.has(id) ||
      unpacked?.size === 0 ||
      [...(unpacked?.values() ?? [])].some((each) => this.#isDelivered(each.id));
    if (!this.#channels.has(id) || isNeeded === this.#subscribed.has(id)) return;
    if (isNeeded) {
      this.#subscribed.add(id);
      this.#inner.subscribe(id);
    } else {
      this.#subscribed.delete(id);
      this.#inner.unsubscribe(id);
    }
  }

  #isDelivered(id: number): boolean {
    return this.#wanted.has(id) || this.#headStarts.has(id);
  }

  #receive(id: number, time: Nanos, data: Uint8Array): void {
    const schemas = this.#schemaTopics.get(id);
    const carrier = this.#carriers.get(id);
    if (this.#wanted.has(id) || !(schemas ?? carrier)) this.#listener.message(id, time, data);
    try {
      if (carrier)
        this.#deliver(carrier, time, (carrier.read ??= snapshotReader(carrier.channel))(data));
      if (!schemas) return;
      for (const each of schemasReader(this.#channels.get(id)!)(data))
        schemas.byHash.set(each.hash, each);
      schemas.last = { time, data };
      this.#offer();
    } catch (error) {
      const message = `${this.#channels.get(id)!.topic} cannot be unpacked: ${messageOf(error)}`;
      this.#listener.status(`unpack ${id}`, { severity: "warning", message });
    }
  }

  #deliver(carrier: Carrier, time: Nanos, snapshot: RosSnapshot): void {
    const id = carrier.byHash.get(snapshot.hash)?.id;
    if (id === undefined) this.#hold(carrier, time, snapshot);
    else if (this.#isDelivered(id)) {
      const stamp = this.#options.usesSnapshotTime ? snapshot.time : time;
      this.#listener.message(id, stamp, frameSnapshot(snapshot));
    }
  }

  #hold(carrier: Carrier, time: Nanos, snapshot: RosSnapshot): void {
    // Copies, since a view would keep alive all that was received with it.
    const own = { ...snapshot, mask: snapshot.mask.slice(), payload: snapshot.payload.slice() };
    carrier.held.push({ time, snapshot: own });
    carrier.heldBytes += costOf(own);
    if (carrier.heldBytes <= MOST_HELD_BYTES) return;
    for (const gone of carrier.held.splice(0, Math.ceil(carrier.held.length / 2))) {
      carrier.heldBytes -= costOf(gone.snapshot);
      carrier.lost++;
    }
    const { id, topic } = carrier.channel;
    const message = `${topic}: ${carrier.lost} snapshots were given up, as no schema has come for them`;
    this.#listener.status(`held ${id}`, { severity: "warning", message });
  }
}

const costOf = ({ mask, payload }: RosSnapshot) =>
  mask.length + payload.length + HELD_OVERHEAD_BYTES;
