// What passes between a recorder and its thread, beside the messages in their ring.
import type { SnapshotFormat } from "../../engine/data-tamer/transcode";
import type { Compression } from "../../engine/formats/mcap/compressions";
import type { Channel } from "../../engine/source/source";

export interface FileOptions {
  /** The folder of the first file, which is made if need be. The current one by default. */
  readonly directory?: string;
  /** Files are named `<base>_YYYYMMDD_HHMMSS.mcap`, in local time. */
  readonly base: string;
  /** `false` makes that `<base>.mcap`. */
  readonly timestamp?: boolean;
  /** Lets the first `<base>.mcap` replace a file. No other file is ever replaced. */
  readonly force?: boolean;
  /** zstd by default. */
  readonly compression?: Compression;
  /** In bytes before compression; 1 MiB by default. */
  readonly chunkSize?: number;
}

export interface RecordedChannel extends Pick<
  Channel,
  "topic" | "encoding" | "schema" | "metadata"
> {
  /** For a channel of DataTamer snapshots: what the file holds them as. */
  readonly format?: SnapshotFormat;
  /** Its last message also begins each later file, which could not be decoded without it. */
  readonly isCarriedOver?: boolean;
}

export interface WorkerSetup extends FileOptions {
  readonly profile: string;
  readonly ring: SharedArrayBuffer;
}

export type Action =
  | { readonly kind: "channel"; readonly channel: RecordedChannel }
  | { readonly kind: "rotate"; readonly directory: string }
  | { readonly kind: "close" };

/** `after` is how many messages were queued before it, which gives it its place among them. */
export type Command = Action & { readonly after: number };

export interface FinishedFile {
  readonly path: string;
  readonly messages: number;
}

/** The start, each rotation and the close get an `answer` or a `refusal`, in order. */
export type Report =
  | { readonly kind: "answer"; readonly path: string }
  | { readonly kind: "refusal"; readonly reason: string }
  | { readonly kind: "finished"; readonly file: FinishedFile }
  | { readonly kind: "failed"; readonly reason: string }
  | { readonly kind: "lost"; readonly count: number };
