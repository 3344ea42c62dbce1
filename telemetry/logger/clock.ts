import type { Nanos } from "../../engine/time";

/** `Date.now()` counts whole milliseconds, so less than this is no disagreement. */
const LARGEST_DRIFT_MS = 5;

let originMs = performance.timeOrigin;
let origin = BigInt(Math.round(originMs * 1000)) * 1000n;

/** The system's time, finer than `Date.now()`. It follows when a robot's clock is set after boot. */
export function now(): Nanos {
  const [wallMs, elapsedMs] = [Date.now(), performance.now()];
  // Asked twice, since the thread may have been suspended between the two clocks.
  if (Math.abs(originMs + elapsedMs - wallMs) > LARGEST_DRIFT_MS && Date.now() === wallMs) {
    originMs = wallMs - elapsedMs;
    origin = BigInt(Math.round(originMs * 1000)) * 1000n;
  }
  return origin + BigInt(Math.round(elapsedMs * 1e6));
}
