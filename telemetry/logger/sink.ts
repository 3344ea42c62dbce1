import type { Nanos } from "../../engine/time";
import type { ChannelSchema } from "./schema";

export interface Snapshot {
  /** The same object for all of a channel's snapshots. */
  readonly schema: ChannelSchema;
  readonly time: Nanos;
  /** As in a DataTamer MCAP. The next snapshot overwrites these bytes: copy what you keep. */
  readonly data: Uint8Array;
}

/** Where snapshots go. One sink can serve many channels. */
export interface Sink {
  /** Runs within `takeSnapshot`, so it must be quick. `false` where the snapshot was dropped. */
  push(snapshot: Snapshot): boolean;
  close?(): Promise<void> | void;
}
