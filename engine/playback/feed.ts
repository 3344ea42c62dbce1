import type { Catalog, TopicRequest } from "../derived/catalog";
import type { Pipeline } from "../derived/pipeline";
import {
  packBatches,
  pickRows,
  retainedBytes,
  selectChannels,
  type MessageBatch,
} from "../source/batch";
import type { Nanos } from "../time";
import { Notifier } from "../util/async";
import { filterSet, unionOf } from "../util/sets";

export interface FeedSubscription extends TopicRequest {
  readonly keepLast?: number;
  readonly topicConfig?: unknown;
}

export interface Frame {
  /** In a buffer of its own. */
  readonly batch: MessageBatch;
  readonly time: Nanos;
  readonly didSeek: boolean;
  /** How many messages were dropped because the reader fell too far behind. */
  readonly dropped: number;
}

interface Queued {
  /** Source messages, and the channels to make from them. */
  readonly batch: MessageBatch;
  readonly wanted: ReadonlySet<number>;
}

export const MOST_QUEUED_BYTES = 256 << 20;

/** One panel's share of playback. Messages wait here until the panel asks for its next frame. */
export class Feed {
  readonly #catalog: Catalog;
  readonly #pipeline: Pipeline;
  readonly #changed = new Notifier();
  #subscriptions: readonly FeedSubscription[] = [];
  /** For each wanted channel, how many of its newest messages a frame keeps. */
  #limits = new Map<number, number>();
  /** The wanted channels that have had their backfill, and so follow playback. */
  #following: ReadonlySet<number> = new Set();
  #queue: Queued[] = [];
  #queuedBytes = 0;
  #dropped = 0;
  #didSeek = false;
  #restarts = 0;
  #time: Nanos | undefined;
  #hasNews = false;

  constructor(catalog: Catalog, pipeline: Pipeline) {
    this.#catalog = catalog;
    this.#pipeline = pipeline;
  }

  subscribe(subscriptions: readonly FeedSubscription[]): void {
    const before = this.#pipeline.topicConfigs;
    const configs = new Map(subscriptions.map(({ topic, topicConfig }) => [topic, topicConfig]));
    this.#pipeline.topicConfigs = configs;
    this.#subscriptions = subscriptions;
    this.#resolve();
    const reconfigured = [...configs].some(
      ([topic, config]) =>
        before.has(topic) && JSON.stringify(before.get(topic)) !== JSON.stringify(config),
    );
    if (reconfigured) this.restart();
  }

  /** After the catalog has changed. What the panel holds of a replaced channel is stale. */
  refresh(): void {
    const before = this.#following.size;
    this.#resolve();
    if (this.#following.size < before) this.restart();
  }

  /** Forgets what is queued; the next frame is a backfill, marked as a seek. */
  restart(): void {
    this.#restarts++;
    this.#following = new Set();
    this.#queue = [];
    this.#queuedBytes = 0;
    this.#didSeek = true;
    this.#time = undefined;
    this.#hasNews = false;
    this.#pipeline.keepOnly();
  }

  /** What has to be filled in before this feed can follow playback; `undefined` if nothing. */
  missing(): { wanted: Set<number>; sourceIds: Set<number> } | undefined {
    if (this.#time !== undefined && this.#following.size === this.#limits.size) return undefined;
    const wanted = new Set([...this.#limits.keys()].filter((id) => !this.#following.has(id)));
    return { wanted, sourceIds: this.#catalog.plan(wanted).sourceIds };
  }

  sourceIds(): Set<number> {
    return this.#catalog.plan(this.#following).sourceIds;
  }

  /** Also those that still wait for their backfill. */
  wantedIds(): Iterable<number> {
    return this.#limits.keys();
  }

  backfill(batch: MessageBatch, wanted: ReadonlySet<number>, time: Nanos): void {
    const stillWanted = filterSet(wanted, (id) => this.#limits.has(id));
    this.#following = unionOf([this.#following, stillWanted]);
    this.#enqueue([batch], stillWanted, time);
  }

  play(batches: readonly MessageBatch[], time: Nanos): void {
    if (this.#time !== undefined) this.#enqueue(batches, this.#following, time);
  }

  /** Waits for something new. Only one call may be in flight. */
  async next(): Promise<Frame> {
    while (true) {
      await this.#changed.until(() => this.#hasNews);
      const restarts = this.#restarts;
      const state = { time: this.#time!, didSeek: this.#didSeek, dropped: this.#dropped };
      const queue = this.#queue.splice(0);
      this.#hasNews = this.#didSeek = false;
      this.#queuedBytes = this.#dropped = 0;

      const batches: MessageBatch[] = [];
      for (const { batch, wanted } of queue) {
        const stillWanted = filterSet(wanted, (id) => this.#limits.has(id));
        batches.push(await this.#pipeline.apply(batch, stillWanted));
        if (restarts !== this.#restarts) break;
      }
      if (restarts !== this.#restarts) continue;
      return { ...state, batch: packBatches(this.#keepNewest(batches)) };
    }
  }

  #resolve(): void {
    this.#limits = new Map();
    for (const subscription of this.#subscriptions) {
      for (const { id } of this.#catalog.resolve(subscription)) {
        const limit = Math.max(this.#limits.get(id) ?? 0, subscription.keepLast ?? Infinity);
        this.#limits.set(id, limit);
      }
    }
    this.#following = filterSet(this.#following, (id) => this.#limits.has(id));
    this.#pipeline.keepOnly(this.#following);
  }

  #enqueue(batches: readonly MessageBatch[], wanted: ReadonlySet<number>, time: Nanos): void {
    const { sourceIds } = this.#catalog.plan(wanted);
    const own = batches.map((batch) => selectChannels(batch, sourceIds));
    // A waiting reader takes these at once. Otherwise a copy lets go of the blocks they lie in.
    for (const batch of this.#hasNews ? [packBatches(own)] : own) {
      if (batch.count === 0) continue;
      this.#queue.push({ batch, wanted });
      this.#queuedBytes += retainedBytes(batch);
    }
    while (this.#hasNews && this.#queuedBytes > MOST_QUEUED_BYTES && this.#queue.length > 1) {
      const { batch } = this.#queue.shift()!;
      this.#queuedBytes -= retainedBytes(batch);
      this.#dropped += batch.count;
      this.#didSeek = true;
    }
    this.#time = time;
    this.#hasNews = true;
    this.#changed.notify();
  }

  #keepNewest(batches: MessageBatch[]): MessageBatch[] {
    const room = new Map(this.#limits);
    if ([...room.values()].every((limit) => limit === Infinity)) return batches;
    const trim = (batch: MessageBatch) => {
      const rows: number[] = [];
      for (let row = batch.count - 1; row >= 0; row--) {
        const id = batch.channelIds[row]!;
        const left = room.get(id) ?? 0;
        if (left <= 0) continue;
        room.set(id, left - 1);
        rows.push(row);
      }
      return pickRows(batch, rows.reverse());
    };
    return batches.toReversed().map(trim).reverse();
  }
}
