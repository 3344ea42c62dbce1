import type { TopicRequest } from "../derived/catalog";
import type { MessageBatch } from "../source/batch";
import type { TimeSpan } from "../source/source";
import { Notifier } from "../util/async";
import { sameMembers } from "../util/sets";
import { readWhole, type DataScope } from "./data-scope";

/** A whole topic that a panel is reading. Each change of its data begins a new revision. */
export class OpenRange {
  readonly #scope: DataScope;
  readonly #request: TopicRequest;
  readonly #span: TimeSpan | undefined;
  readonly #changed = new Notifier();
  #channelIds: ReadonlySet<number> = new Set();
  #batches: AsyncGenerator<MessageBatch, void> | undefined;
  /** 0 until the topic exists; `undefined` once closed. */
  #revision: number | undefined = 0;

  constructor(scope: DataScope, request: TopicRequest, span?: TimeSpan) {
    this.#span = span;
    this.#scope = scope;
    this.#request = request;
    this.refresh();
  }

  async revisionAfter(seen: number): Promise<number | undefined> {
    await this.#changed.until(() => this.#revision !== seen);
    return this.#revision;
  }

  /** `undefined` at the end, and for a revision that has been replaced. */
  async next(revision: number): Promise<MessageBatch | undefined> {
    if (revision !== this.#revision) return undefined;
    const batch = (await this.#batches?.next())?.value;
    return revision === this.#revision && batch ? batch : undefined;
  }

  refresh(): void {
    const channelIds = new Set(this.#scope.catalog.resolve(this.#request).map(({ id }) => id));
    if (this.#revision === undefined || sameMembers(channelIds, this.#channelIds)) return;
    this.#channelIds = channelIds;
    this.#begin(this.#revision + 1);
    this.#batches = readWhole(this.#scope, channelIds, this.#span);
  }

  close(): void {
    this.#begin(undefined);
  }

  #begin(revision: number | undefined): void {
    void this.#batches?.return();
    this.#revision = revision;
    this.#changed.notify();
  }
}
