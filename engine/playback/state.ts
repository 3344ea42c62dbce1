import type { TimeSpan } from "../source/source";
import type { Nanos } from "../time";

export const SLOWEST_SPEED = 0.01;
export const FASTEST_SPEED = 100;

export interface PlaybackState {
  /** What the timeline covers. */
  readonly span: TimeSpan;
  readonly time: Nanos;
  readonly isPlaying: boolean;
  readonly speed: number;
  readonly loops: boolean;
}
