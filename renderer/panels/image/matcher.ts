import type { MessageEvent } from "../../../extensions-sdk/api";
import { eventHeader, seconds } from "../scene/messages/fields";
import { annotationStamp } from "./annotations";

const MOST_IMAGES = 30;
const MOST_ANNOTATIONS = 300;

/** Keeps recent annotations, and the images that still wait for theirs. */
export class Matcher {
  readonly #annotations = new Map<string, { stamp: number; event: MessageEvent }[]>();
  #images: MessageEvent[] = [];
  #releasedStamp = -Infinity;

  addAnnotations(event: MessageEvent): void {
    const known = [
      ...(this.#annotations.get(event.topic) ?? []),
      { stamp: annotationStamp(event.message), event },
    ];
    known.sort((a, b) => seconds(a.event.receiveTime) - seconds(b.event.receiveTime));
    this.#annotations.set(event.topic, known.slice(-MOST_ANNOTATIONS));
  }

  addImage(event: MessageEvent): void {
    if (stampOf(event) <= this.#releasedStamp) return;
    this.#images = [...this.#images, event]
      .sort((a, b) => stampOf(a) - stampOf(b))
      .slice(-MOST_IMAGES);
  }

  /** A topic's annotations for a stamp, or without a stamp its newest. */
  annotations(topic: string, stamp?: number): unknown {
    return this.#annotations
      .get(topic)
      ?.findLast((each) => stamp === undefined || each.stamp === stamp)?.event.message;
  }

  /** The newest waiting image that all the topics have answered. Older ones are dropped. */
  release(topics: readonly string[]): MessageEvent | undefined {
    // An empty message has no stamp to match, but it does say that there is nothing to draw.
    const isAnswered = (topic: string, image: MessageEvent) =>
      this.#annotations
        .get(topic)
        ?.some(({ stamp, event }) =>
          stamp
            ? stamp === stampOf(image)
            : seconds(event.receiveTime) >= seconds(image.receiveTime),
        );
    const index = this.#images.findLastIndex((image) =>
      topics.every((topic) => isAnswered(topic, image)),
    );
    const image = this.#images.splice(0, index + 1).at(-1);
    if (image) this.#releasedStamp = stampOf(image);
    return image;
  }

  clear(): void {
    this.#annotations.clear();
    this.#images = [];
    this.#releasedStamp = -Infinity;
  }
}

const stampOf = (event: MessageEvent) => eventHeader(event).stamp;
