import type { TopicRequest } from "../derived/catalog";
import { packBatches, type MessageBatch } from "../source/batch";
import type { TimeSpan } from "../source/source";
import { Notifier } from "../util/async";
import { sameMembers } from "../util/sets";
import { readWhole, type DataScope } from "./data-scope";

export interface RangeRequest extends TopicRequest {
  /** On a live source, goes on with what arrives instead of ending. */
  readonly follow?: boolean;
}

async function* packed(batches: AsyncIterable<MessageBatch>): AsyncGenerator<MessageBatch, void> {
  for await (const batch of batches) yield packBatches([batch]);
}

/** A whole topic that a panel is reading. Each change of its data begins a new revision. */
export class OpenRange {
  readonly #scope: DataScope;
  readonly #request: RangeRequest;
  readonly #span: TimeSpan | undefined;
  readonly #changed = new Notifier();
  #channelIds: ReadonlySet<number> = new Set();
  #batches: AsyncGenerator<MessageBatch, void> | undefined;
  #reading = new AbortController();
  #run: number | undefined;
  /** 0 until the topic exists; `undefined` once closed. */
  #revision: number | undefined = 0;

  constructor(scope: DataScope, request: RangeRequest, span?: TimeSpan) {
    this.#span = span;
    this.#scope = scope;
    this.#request = request;
    this.refresh();
  }

  async revisionAfter(seen: number): Promise<number | undefined> {
    await this.#changed.until(() => this.#revision !== seen);
    return this.#revision;
  }

  /** A packed copy. `undefined` at the end, and for a revision that has been replaced. */
  async next(revision: number): Promise<MessageBatch | undefined> {
    if (revision !== this.#revision) return undefined;
    const batch = (await this.#batches?.next())?.value;
    return revision === this.#revision && batch ? batch : undefined;
  }

  refresh(): void {
    const channelIds = new Set(this.#scope.catalog.resolve(this.#request).map(({ id }) => id));
    const run = channelIds.size > 0 ? this.#scope.live?.run : undefined;
    const isSame = run === this.#run && sameMembers(channelIds, this.#channelIds);
    if (this.#revision === undefined || isSame) return;
    this.#run = run;
    this.#channelIds = channelIds;
    this.#begin(this.#revision + 1);
    const until = this.#request.follow ? this.#reading.signal : undefined;
    this.#batches = packed(readWhole(this.#scope, channelIds, { span: this.#span, until }));
  }

  close(): void {
    this.#begin(undefined);
  }

  #begin(revision: number | undefined): void {
    this.#reading.abort();
    this.#reading = new AbortController();
    void this.#batches?.return();
    this.#revision = revision;
    this.#changed.notify();
  }
}
