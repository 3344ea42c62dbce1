import { useState } from "react";
import { createStore } from "zustand";

import { fromTime, secondsBetween, toSeconds } from "../../../engine/time";
import type { RenderState } from "../../../extensions-sdk/api";

/** What moves every frame, in seconds from the start. Only the parts that show it subscribe. */
export interface Cursors {
  readonly playhead?: number;
  /** The time under the pointer, here or elsewhere in the app. */
  readonly preview?: number;
}

/** A store of the cursors, with the `perFrame` argument of `useRenderState` that keeps it. */
export function useCursors() {
  const [store] = useState(() => createStore<Cursors>(() => ({})));
  return {
    store,
    fields: ["currentTime", "previewTime"] as const,
    onRender({ startTime, currentTime, previewTime }: RenderState): void {
      if (!startTime) return;
      store.setState({
        playhead: currentTime && secondsBetween(startTime, currentTime),
        preview:
          previewTime === undefined ? undefined : previewTime - toSeconds(fromTime(startTime)),
      });
    },
  };
}
