import type { TimeSpan } from "../source/source";
import type { Nanos } from "../time";

export const SLOWEST_SPEED = 0.01;
export const FASTEST_SPEED = 100;

/** Of a source that has no messages. */
export const NO_SPAN: TimeSpan = { start: 0n, end: 0n };

export interface PlaybackState {
  /** What the timeline covers. */
  readonly span: TimeSpan;
  readonly time: Nanos;
  readonly isPlaying: boolean;
  readonly speed: number;
  readonly loops: boolean;
  /** Set for a live source: whether playback keeps to the newest message. */
  readonly follows?: boolean;
  /** Set for a live source, whose span moves on. */
  readonly origin?: Nanos;
}

/** The time from which elapsed times are counted. */
export const originOf = ({ origin, span }: PlaybackState): Nanos => origin ?? span.start;
