import type { Problem } from "../../engine/problem";
import type { Hit, Rule } from "../../engine/rules";
import type { Nanos } from "../../engine/time";
import type { InputOptions } from "../recording";

/** What to do with each input. Plain data, since worker threads get it too. */
export interface Task {
  readonly rules: readonly Rule[];
  readonly reading: InputOptions;
  readonly clips?: { readonly folder: string; readonly force: boolean };
}

/** What has come of checking an input since the last of these. */
export interface Findings {
  readonly hits?: readonly Hit[];
  /** When the recording starts; comes with hits. */
  readonly start?: Nanos;
  readonly problems?: readonly Problem[];
  readonly progress?: number;
  /** The path of a clip that was written. */
  readonly clip?: string;
  /** Why the input could not be checked to its end. */
  readonly failure?: string;
}

/** The check waits for it, so that findings cannot pile up in memory. */
export type Deliver = (findings: Findings) => Promise<void>;
