import type { MessageEvent, Subscription } from "../../../extensions-sdk/api";
import type { Handles } from "./handles";

/** Of serialized messages; decoded, they take several times as much. */
const MOST_PRELOADED_BYTES = 256 << 20;
const PUBLISH_MS = 200;

interface Preload {
  messages: MessageEvent[];
  bytes: number;
  cancel(): void;
}

/** Builds `allFrames` from the subscriptions that have `preload`. */
export class Preloader {
  readonly #handles: Handles;
  readonly #publish: (allFrames: MessageEvent[]) => void;
  readonly #preloads = new Map<string, Preload>();
  #subscriptions: readonly Subscription[] = [];
  #isEnabled = false;
  #isPublishDue = false;

  constructor(handles: Handles, publish: (allFrames: MessageEvent[]) => void) {
    this.#handles = handles;
    this.#publish = publish;
  }

  /** Nothing is loaded for a panel that does not watch `allFrames`. */
  enable(): void {
    this.#isEnabled = true;
    this.follow(this.#subscriptions);
  }

  follow(subscriptions: readonly Subscription[]): void {
    this.#subscriptions = subscriptions;
    if (!this.#isEnabled) return;
    const preloaded = subscriptions.filter((each) => each.preload);
    const wanted = new Map(preloaded.map((it) => [JSON.stringify([it.topic, it.convertTo]), it]));
    for (const [key, preload] of this.#preloads) {
      if (wanted.has(key)) continue;
      preload.cancel();
      this.#preloads.delete(key);
      this.#publishSoon();
    }
    for (const [key, subscription] of wanted) {
      if (!this.#preloads.has(key)) this.#preloads.set(key, this.#load(subscription));
    }
  }

  #load({ topic, convertTo }: Subscription): Preload {
    const preload: Preload = {
      messages: [],
      bytes: 0,
      cancel: this.#handles.subscribeRange({
        topic,
        convertTo,
        onNewRangeIterator: async (batches) => {
          Object.assign(preload, { messages: [], bytes: 0 });
          this.#publishSoon();
          for await (const batch of batches) {
            for (const event of batch) {
              preload.messages.push(event);
              preload.bytes += event.sizeInBytes;
            }
            this.#publishSoon();
            this.#checkBudget();
          }
        },
      }),
    };
    return preload;
  }

  #checkBudget(): void {
    const bytes = [...this.#preloads.values()].reduce((sum, each) => sum + each.bytes, 0);
    if (bytes > MOST_PRELOADED_BYTES) {
      throw new Error(`a panel can preload at most ${MOST_PRELOADED_BYTES >> 20} MiB of messages`);
    }
  }

  #publishSoon(): void {
    if (this.#isPublishDue) return;
    this.#isPublishDue = true;
    setTimeout(() => {
      this.#isPublishDue = false;
      const all = [...this.#preloads.values()].flatMap(({ messages }) => messages);
      const byTime = ({ receiveTime: a }: MessageEvent, { receiveTime: b }: MessageEvent) =>
        a.sec - b.sec || a.nsec - b.nsec;
      this.#publish(this.#preloads.size > 1 ? all.sort(byTime) : all);
    }, PUBLISH_MS);
  }
}
