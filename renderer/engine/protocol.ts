import type { TextOptions } from "../../engine/formats/format";
import type { Problem } from "../../engine/problem";
import type { Nanos } from "../../engine/time";

export interface RecordingRequest {
  readonly kind: "recording";
  /** What the user named, such as a bag's folder. Absent for files that have no path. */
  readonly inputs?: readonly string[];
  readonly files: readonly File[];
  readonly urls: readonly string[];
  /** Earlier parts of a split bag, for their latched messages. */
  readonly latchedFrom?: readonly File[];
  readonly text?: TextOptions;
}

export interface LiveRequest {
  readonly kind: "live";
  readonly address: string;
  /** To the process that has the sockets, unless the worker is to open its own. */
  readonly bridge?: MessagePort;
}

export interface ComparisonRequest {
  readonly name: string;
  readonly recording: RecordingRequest;
  /** How much later than the first recording it is to start. */
  readonly offset: Nanos;
}

export type SourceRequest =
  | ((RecordingRequest | { readonly kind: "sample" }) & {
      readonly compareWith?: ComparisonRequest;
    })
  | LiveRequest;

/** A worker opens one source. Ending the worker cancels or closes it, and frees all it held. */
export interface WorkerApi {
  /** Resolves once the source is open and `SessionApi` is served on the port. */
  open(request: SourceRequest, sessionPort: MessagePort): Promise<void>;
  holdLifeLock(): Promise<string>;
}

export interface WorkerClient {
  openProgress(fraction: number): void;
  problem(problem: Problem): void;
}
