import { useEffect, useRef, useState } from "react";

const INTERVAL_MS = 300;

/**
 * Renders the component again when what `take` gives has changed. For state that lives outside
 * React and is touched by every frame: call the returned function after each, at next to no cost.
 */
export function useSnapshot(take: () => unknown): () => void {
  const [, setJson] = useState("");
  const latest = useRef(take);
  latest.current = take;
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  const [touch] = useState(() => () => {
    timer.current ??= setTimeout(() => {
      timer.current = undefined;
      setJson(JSON.stringify(latest.current()));
    }, INTERVAL_MS);
  });
  return touch;
}
