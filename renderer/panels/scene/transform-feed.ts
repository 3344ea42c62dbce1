import { messageOf } from "../../../engine/problem";
import type { TransformTree } from "../../../engine/transforms/tree";
import type { MessageEvent, RenderState, SightlinePanelApi } from "../../../extensions-sdk/api";
import { around, readSpan, spansBack, type Span } from "./history";
import { seconds } from "./messages/fields";
import type { Input } from "./messages/schemas";
import { readTransforms } from "./messages/transforms";

/** A topic of no more messages is read whole, once, and kept. */
const FEW_MESSAGES = 200;
/** Gives a pose at the playhead a later sample to be interpolated towards. */
const LOOK_AHEAD = 0.1;
const LONGEST_LOOK_BACK = 300;

/** On a slow source, a picture with frames missing is better than none. */
const LONGEST_HOLD_MS = 500;

const isStatic = (topic: string) => /(^|\/)(tf_static|static_tf|static_transforms?)$/.test(topic);

export interface FeedClient {
  /** Whether something cannot be drawn for want of a transform. */
  isWanting(): boolean;
  redraw(): void;
}

/** Fills a tree from playback, and after a seek from as much of the past as it takes. */
export class TransformFeed {
  readonly #api: SightlinePanelApi;
  readonly #tree: TransformTree;
  readonly #client: FeedClient;
  readonly #lifetime = new AbortController();
  readonly #kept = new Map<string, MessageEvent[]>();
  #search = new AbortController();
  #searchFurther: (() => void) | undefined;
  /** The first stretch after a seek is on its way, and a picture now would show frames astray. */
  isCatchingUp = false;

  constructor(api: SightlinePanelApi, tree: TransformTree, client: FeedClient) {
    this.#api = api;
    this.#tree = tree;
    this.#client = client;
  }

  receive(event: MessageEvent): void {
    for (const [child, sample] of readTransforms(event)) {
      if (isStatic(event.topic)) this.#tree.addStatic(child, sample);
      else this.#tree.add(child, sample);
    }
  }

  restart(inputs: readonly Input[], state: RenderState): void {
    this.#search.abort();
    this.#search = new AbortController();
    this.#searchFurther = undefined;
    this.#tree.forgetMotion();
    for (const event of [...this.#kept.values()].flat()) this.receive(event);

    const { now } = this.#tree;
    const whole = around(seconds(state.startTime), Math.max(now, seconds(state.endTime)));
    const report = (error: unknown) =>
      this.#api.reportProblem(`Reading transforms failed: ${messageOf(error)}`);
    for (const input of inputs) {
      const count = state.source?.messageCounts.get(input.topic) ?? 0;
      const isFew = count > 0 && count <= FEW_MESSAGES && !state.source?.isLive;
      if ((isFew || isStatic(input.topic)) && !this.#kept.has(input.topic))
        this.#keep(input, whole).catch(report);
    }
    const moving = inputs.filter(({ topic }) => !isStatic(topic));
    const spans = spansBack(Math.max(whole.start, now - LONGEST_LOOK_BACK), now + LOOK_AHEAD);
    this.isCatchingUp = moving.length > 0;
    if (this.isCatchingUp) this.#searchBack(moving, spans, this.#search.signal).catch(report);
  }

  /** After a draw, which has shown whether the past that has been read is enough. */
  review(): void {
    if (this.#tree.hasGaps || this.#client.isWanting()) this.#searchFurther?.();
  }

  close(): void {
    this.#search.abort();
    this.#lifetime.abort();
  }

  async #keep(input: Input, span: Span): Promise<void> {
    const events: MessageEvent[] = [];
    this.#kept.set(input.topic, events);
    for await (const event of readSpan(this.#api, input, span, this.#lifetime.signal)) {
      if (!isStatic(input.topic)) events.push(event);
      this.receive(event);
      this.#client.redraw();
    }
  }

  async #searchBack(
    inputs: readonly Input[],
    spans: Iterable<Span>,
    signal: AbortSignal,
  ): Promise<void> {
    const release = () => {
      if (signal.aborted) return;
      this.isCatchingUp = false;
      this.#client.redraw();
    };
    const overdue = setTimeout(release, LONGEST_HOLD_MS);
    try {
      for (const span of spans) {
        for (const input of inputs) {
          for await (const event of readSpan(this.#api, input, span, signal)) this.receive(event);
        }
        if (signal.aborted) return;
        release();
        await new Promise<void>((resolve) => (this.#searchFurther = resolve));
      }
    } finally {
      clearTimeout(overdue);
      release();
    }
  }
}
