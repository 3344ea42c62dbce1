import { useEffect, useRef, useState } from "react";

import { useRerender } from "../../ui/use-rerender";

const INTERVAL_MS = 300;

/**
 * Renders the component again when what `take` gives has changed. For state that lives outside
 * React and is touched by every frame: call the returned function after each, at next to no cost.
 */
export function useSnapshot(take: () => unknown): () => void {
  // Not state: React keeps every value that changes nothing, until the component next renders.
  const shown = useRef("");
  const rerender = useRerender();
  const latest = useRef(take);
  latest.current = take;
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  const [touch] = useState(() => () => {
    timer.current ??= setTimeout(() => {
      timer.current = undefined;
      const json = JSON.stringify(latest.current());
      if (json !== shown.current) rerender();
      shown.current = json;
    }, INTERVAL_MS);
  });
  return touch;
}
