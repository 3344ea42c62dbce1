import { messageOf } from "../../../../engine/problem";
import {
  ConnectionClosed,
  ignoreClosed,
  moving,
  type Connection,
} from "../../../../engine/rpc/rpc";
import { fromTime } from "../../../../engine/time";
import type { MessageEvent } from "../../../../extensions-sdk/api";
import { readSpan, spansBack } from "../history";
import type { LayerHost, Need } from "../layer";
import { bytes, eventHeader, flag, number, seconds, text } from "../messages/fields";
import type { Input } from "../messages/schemas";
import { startWorker } from "../start-worker";
import { keyframeCodec } from "./keyframes";
import type { Picture, PictureClient, PictureOptions, PictureWorker, Still } from "./protocol";
import type { VideoChunk } from "./video";

export type { Picture };

/** In seconds. */
const FARTHEST_KEYFRAME = 120;

export interface PictureViewer {
  /** The viewer owns the bitmap. `undefined` where there is no picture at the playhead. */
  show(picture: Picture | undefined): void;
  fail(problem: string): void;
}

type Surroundings = Pick<LayerHost, "api" | "start" | "drawn">;

/** Turns one topic's messages into pictures, in a worker of its own. */
export class PictureStream {
  readonly need: Need;
  readonly #source: Surroundings;
  readonly #viewer: PictureViewer;
  readonly #worker: Connection<PictureWorker>;
  #options = "";
  #run = 0;
  #abort = new AbortController();
  /** What has come while the worker, or the search for a keyframe, was busy. */
  #waiting: MessageEvent[] = [];
  #isBusy = false;
  #isFirst = true;

  constructor(source: Surroundings, input: Input, viewer: PictureViewer) {
    this.need = { ...input, keepLast: input.kind === "video" ? undefined : 1 };
    this.#source = source;
    this.#viewer = viewer;
    this.#worker = startWorker<PictureWorker>("picture-worker", {
      show: (picture, run) => (run === this.#run ? viewer.show(picture) : picture.bitmap.close()),
      fail: (problem, run) => (run === this.#run ? viewer.fail(problem) : undefined),
    } satisfies PictureClient);
  }

  configure(options: PictureOptions): void {
    const json = JSON.stringify(options);
    if (json !== this.#options) this.#worker.tell.configure(options);
    this.#options = json;
  }

  receive(event: MessageEvent): void {
    if (this.need.kind !== "video") this.#waiting.length = 0;
    this.#waiting.push(event);
    if (!this.#isBusy) void this.#work();
  }

  /** For a seek. The old picture stays until the new one is ready, unless there is none to come. */
  reset(): void {
    this.#abort.abort();
    const { signal } = (this.#abort = new AbortController());
    this.#waiting = [];
    this.#isFirst = true;
    this.#worker.tell.reset(++this.#run);
    queueMicrotask(() => {
      if (!signal.aborted && this.#isFirst && this.#waiting.length === 0)
        this.#viewer.show(undefined);
    });
  }

  async valueAt(x: number, y: number): Promise<number[]> {
    return (await this.#worker.call.valueAt(x, y).catch(ignoreClosed)) ?? [];
  }

  close(): void {
    this.#abort.abort();
    this.#waiting = [];
    this.#worker.close();
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    // Lets the rest of a frame's messages join the first.
    await Promise.resolve();
    while (this.#waiting.length > 0) {
      const events = this.#waiting.splice(0);
      const isFirst = this.#isFirst;
      this.#isFirst = false;
      try {
        if (this.need.kind === "video") await this.#feedVideo(events, isFirst, this.#abort.signal);
        else
          await this.#worker.call.showStill(
            this.#stillOf(events[0]!.message),
            eventHeader(events[0]!),
          );
      } catch (error) {
        if (!(error instanceof ConnectionClosed)) this.#viewer.fail(messageOf(error));
      }
      // Stills are not decoded faster than they are shown, nor at all for a hidden panel.
      if (this.need.kind !== "video") await this.#source.drawn();
    }
    this.#isBusy = false;
  }

  #stillOf(message: unknown): Still {
    const data = new Uint8Array(bytes(message));
    if (this.need.kind === "compressedImage")
      return moving({ format: text(message, "format"), data }, data.buffer);
    const size = {
      width: number(message, "width"),
      height: number(message, "height"),
      step: number(message, "step"),
    };
    return moving(
      {
        ...size,
        encoding: text(message, "encoding"),
        isBigEndian: flag(message, "is_bigendian"),
        data,
      },
      data.buffer,
    );
  }

  async #feedVideo(
    events: readonly MessageEvent[],
    isSeek: boolean,
    signal: AbortSignal,
  ): Promise<void> {
    let chunks = events.map(chunkOf);
    if (isSeek && !chunks.some(({ codec }) => codec)) {
      chunks = [...(await this.#sinceKeyframe(events[0]!, signal)), ...chunks];
      if (signal.aborted) return;
      if (!chunks[0]!.codec) this.#viewer.fail("Waiting for a keyframe");
    }
    this.#worker.tell.feedVideo(
      moving(chunks, ...chunks.map(({ data }) => data.buffer as ArrayBuffer)),
      isSeek,
    );
  }

  /** The chunks before an event, from the last keyframe on; none if there is no keyframe. */
  async #sinceKeyframe({ receiveTime }: MessageEvent, signal: AbortSignal): Promise<VideoChunk[]> {
    const end = seconds(receiveTime);
    let chunks: VideoChunk[] = [];
    for (const span of spansBack(Math.max(this.#source.start, end - FARTHEST_KEYFRAME), end)) {
      const older: VideoChunk[] = [];
      for await (const event of readSpan(this.#source.api, this.need, span, signal)) {
        if (fromTime(event.receiveTime) < fromTime(receiveTime)) older.push(chunkOf(event));
      }
      chunks = [...older, ...chunks];
      const key = older.findLastIndex(({ codec }) => codec);
      if (key >= 0 || signal.aborted) return chunks.slice(key);
    }
    return [];
  }
}

function chunkOf(event: MessageEvent): VideoChunk {
  const data = new Uint8Array(bytes(event.message));
  return { ...eventHeader(event), data, codec: keyframeCodec(text(event.message, "format"), data) };
}
