import { messageOf } from "../../../../engine/problem";
import type { Header } from "../messages/fields";

export interface VideoChunk extends Header {
  readonly data: Uint8Array;
  /** Set for a keyframe. */
  readonly codec?: string;
}

interface Numbered extends VideoChunk {
  readonly number: number;
}

/** With no chunk for this long, playback has stopped, and held-back frames are drawn out. */
const IDLE_MS = 250;
/** A decoder further behind than this skips to the next keyframe. */
const LONGEST_QUEUE = 16;

/** Feeds a decoder in decode order, and hands on its frames in presentation order. */
export class VideoPlayer {
  readonly #show: (frame: VideoFrame, header: Header) => void;
  readonly #fail: (problem: string) => void;
  #decoder: VideoDecoder | undefined;
  /** All since the last keyframe: a decoder that has been drained has to start from there again. */
  #group: Numbered[] = [];
  #pending = new Map<number, Header>();
  #isDrained = false;
  #nextNumber = 0;
  #showFrom = 0;
  #idle: ReturnType<typeof setTimeout> | undefined;

  /** `show` has to close the frame. */
  constructor(show: (frame: VideoFrame, header: Header) => void, fail: (problem: string) => void) {
    this.#show = show;
    this.#fail = fail;
  }

  /** After a seek, `chunks` run from a keyframe to the target, which alone is shown. */
  feed(chunks: readonly VideoChunk[], isSeek: boolean): void {
    const fresh = chunks.map((chunk) => ({ ...chunk, number: this.#nextNumber++ }));
    const key = fresh.findLastIndex(({ codec }) => codec);
    if (key < 0 && this.#group.length === 0) return;
    const isBehind = key >= 0 && key + (this.#decoder?.decodeQueueSize ?? 0) > LONGEST_QUEUE;
    const isNewCodec = key >= 0 && fresh[key]!.codec !== this.#group[0]?.codec;
    if (key >= 0) this.#group = fresh.slice(key);
    else this.#group.push(...fresh);

    clearTimeout(this.#idle);
    const restarts = isSeek || isBehind || isNewCodec || this.#isDrained;
    if (restarts) this.#start(this.#group[0]!.codec!);
    for (const { number, codec, data, frame, stamp } of restarts ? this.#group : fresh) {
      this.#pending.set(number, { frame, stamp });
      this.#decoder?.decode(
        new EncodedVideoChunk({ type: codec ? "key" : "delta", timestamp: number, data }),
      );
    }
    if (isSeek) this.#drain();
    else this.#idle = setTimeout(() => this.#pending.size > 0 && this.#drain(), IDLE_MS);
  }

  stop(): void {
    clearTimeout(this.#idle);
    this.#close();
    this.#group = [];
  }

  #start(codec: string): void {
    this.#close();
    this.#isDrained = false;
    this.#showFrom = this.#group.length;
    let outputs = 0;
    this.#decoder = new VideoDecoder({
      output: (frame) => {
        const header = this.#pending.get(frame.timestamp);
        this.#pending.delete(frame.timestamp);
        // Counting, unlike comparing numbers, also holds where frames are reordered.
        if (header && (++outputs >= this.#showFrom || this.#pending.size === 0))
          this.#show(frame, header);
        else frame.close();
      },
      error: (error) => {
        this.stop();
        this.#fail(
          error.name === "NotSupportedError" || /unsupported config/i.test(error.message)
            ? `This machine has no decoder for ${codec}`
            : `The video cannot be decoded: ${messageOf(error)}`,
        );
      },
    });
    this.#decoder.configure({ codec, optimizeForLatency: true });
  }

  #drain(): void {
    this.#isDrained = true;
    // A failure also reaches the decoder's error callback.
    this.#decoder?.flush().catch(() => undefined);
  }

  #close(): void {
    if (this.#decoder?.state !== "closed") this.#decoder?.close();
    this.#decoder = undefined;
    this.#pending = new Map();
  }
}
