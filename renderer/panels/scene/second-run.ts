import { fromSeconds, toTime } from "../../../engine/time";
import { IDENTITY } from "../../../engine/transforms/pose";
import type { Link, TransformTree } from "../../../engine/transforms/tree";
import { isRecord } from "../../../engine/util/values";
import type { MessageEvent, SourceDescription } from "../../../extensions-sdk/api";
import { frameName, seconds } from "./messages/fields";

const FRAME_KEYS = /^((child|parent)_?)?frame_?id$/i;
const STAMP_KEYS = /^(time)?stamp$/;
/** The fields under which a message has further frames or stamps. */
const PART_KEYS = /^(header|transforms|entities|deletions|markers|poses)$/;

/**
 * Two compared recordings name the same frames at other times. This gives the second its own frames
 * and the first one's clock, and lays the root of its tree on the frame of the same name.
 */
export class SecondRun {
  readonly #tree: TransformTree;
  readonly #twins = new Map<string, Link>();
  comparison: SourceDescription["comparison"];

  constructor(tree: TransformTree) {
    this.#tree = tree;
  }

  /** Changes the message in place; the panel has decoded it for itself. */
  adopt({ topic, message }: MessageEvent): void {
    const { comparison } = this;
    if (comparison && topic.startsWith(`${comparison.prefix}/`)) this.#rewrite(message, comparison);
  }

  async *adoptAll<Batch extends readonly MessageEvent[]>(batches: AsyncIterable<Batch>) {
    for await (const batch of batches) {
      for (const event of batch) this.adopt(event);
      yield batch;
    }
  }

  #rewrite(part: unknown, comparison: NonNullable<SourceDescription["comparison"]>): void {
    if (Array.isArray(part)) for (const each of part) this.#rewrite(each, comparison);
    if (!isRecord(part)) return;
    for (const [key, value] of Object.entries(part)) {
      if (PART_KEYS.test(key)) this.#rewrite(value, comparison);
      else if (FRAME_KEYS.test(key) && typeof value === "string" && value) {
        part[key] = this.#twinOf(frameName(value), frameName(comparison.prefix));
      } else if (STAMP_KEYS.test(key) && seconds(value) !== 0) {
        part[key] = toTime(fromSeconds(seconds(value) + comparison.shift));
      }
    }
  }

  #twinOf(frame: string, prefix: string): string {
    const twin = `${prefix}/${frame}`;
    if (!this.#twins.has(twin)) {
      // Such a link counts only for a frame that has no parent of its own.
      this.#twins.set(twin, { parent: frame, pose: IDENTITY });
      this.#tree.setSkeleton(this, { links: this.#twins, overrides: false });
    }
    return twin;
  }
}
