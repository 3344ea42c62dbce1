import type { StructType } from "../../extensions-sdk/api/value-type";
import { encodeCbor, valueTypeSchema } from "../codecs/cbor";
import { timeType } from "../codecs/time-types";
import { batchOf, mergeBatches, type MessageBatch } from "../source/batch";
import { interleave } from "../source/interleave";
import type { Channel, Source, TimeSpan } from "../source/source";
import { toTime, type Nanos } from "../time";
import { Notifier } from "../util/async";

/** A hit as the app shows it. */
export interface ListedHit {
  readonly rule: string;
  /** Of its moment, or else the rule's name. */
  readonly title: string;
  readonly details: string;
  readonly topic: string;
  readonly time: Nanos;
  readonly startTime: Nanos;
  /** What its `upload` action has marked. */
  readonly clip?: TimeSpan;
}

export const MOST_HITS = 10_000;

/** Above any id that a source gives, and below the derived ones. */
const FIRST_ID = 2 ** 29;
const TYPE: StructType = {
  kind: "struct",
  name: "sightline.RuleHit",
  fields: [
    ...["rule", "title", "details", "topic"].map((name) => ({
      name,
      type: { kind: "string" } as const,
    })),
    { name: "start_time", type: timeType("time", "float64", "uint32") },
  ],
};
const SCHEMA = valueTypeSchema(TYPE.name, TYPE);

/** The hits of the rules, as one more topic of the source. */
export class HitTopic {
  readonly #changed = new Notifier();
  #hits: readonly ListedHit[] = [];
  #channel: Channel | undefined;
  #nextId = FIRST_ID;

  get channels(): Channel[] {
    return this.#channel ? [this.#channel] : [];
  }

  /** Other hits get another channel, so that readers start again. `undefined` removes the topic. */
  replace(hits: readonly ListedHit[] | undefined): void {
    this.#hits = hits ?? [];
    this.#channel = hits && {
      id: this.#nextId++,
      topic: "/sightline/hits",
      encoding: "cbor",
      schema: SCHEMA,
      messageCount: hits.length,
    };
    this.#changed.notify();
  }

  /** For a live source, before playback reaches their times. */
  append(hits: readonly ListedHit[]): void {
    this.#hits = [...this.#hits, ...hits].slice(-MOST_HITS);
    this.#changed.notify();
  }

  addedTo(source: Source): Source {
    return {
      get info() {
        return source.info;
      },
      read: (query) => {
        if (!this.#isAmong(query.channelIds)) return source.read(query);
        const { start, end } = query;
        return interleave(
          source.read(query),
          this.#read(({ time }) => time >= (start ?? time) && time <= (end ?? time)),
        );
      },
      latest: async (ids, until) => {
        const last = this.#isAmong(ids)
          ? this.#hits.findLast(({ time }) => time <= until)
          : undefined;
        return mergeBatches([await source.latest(ids, until), this.#batchOf(last ? [last] : [])]);
      },
      close: () => source.close(),
    };
  }

  /** The hits so far and then each new one, where this topic is all that is wanted. */
  follow(
    ids: ReadonlySet<number>,
    until: AbortSignal,
  ): AsyncGenerator<MessageBatch, void> | undefined {
    if (ids.size !== 1 || !this.#isAmong(ids)) return undefined;
    until.addEventListener("abort", () => this.#changed.notify());
    return this.#follow(() => until.aborted || !this.#isAmong(ids));
  }

  async *#follow(isOver: () => boolean): AsyncGenerator<MessageBatch, void> {
    for (let last: ListedHit | undefined; ;) {
      await this.#changed.until(() => isOver() || this.#hits.at(-1) !== last);
      if (isOver()) return;
      const fresh = this.#hits.slice(last ? this.#hits.indexOf(last) + 1 : 0);
      last = fresh.at(-1);
      yield this.#batchOf(fresh);
    }
  }

  async *#read(isWanted: (hit: ListedHit) => boolean): AsyncGenerator<MessageBatch, void> {
    const wanted = this.#hits.filter(isWanted);
    if (wanted.length > 0) yield await Promise.resolve(this.#batchOf(wanted));
  }

  #isAmong(ids: ReadonlySet<number>): boolean {
    return this.#channel !== undefined && ids.has(this.#channel.id);
  }

  #batchOf(hits: readonly ListedHit[]): MessageBatch {
    return batchOf(
      hits.map(({ rule, title, details, topic, time, startTime }) => ({
        channelId: this.#channel!.id,
        logTime: time,
        data: encodeCbor({ rule, title, details, topic, start_time: toTime(startTime) }),
      })),
    );
  }
}
