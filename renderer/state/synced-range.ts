import { create } from "zustand";

import type { SeriesRange } from "../../extensions-sdk/api";
import { useSource } from "./source";

/** The stretch of time that synced panels are zoomed to. It lasts as long as the source. */
export const useSyncedRange = create<{ range?: SeriesRange }>(() => ({}));

useSource.subscribe(({ engine }, last) => {
  if (engine !== last.engine) useSyncedRange.setState({ range: undefined });
});
