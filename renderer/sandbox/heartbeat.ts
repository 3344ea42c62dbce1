const HEARTBEAT_MS = 500;
const MOST_MISSED_BEATS = 6;

/**
 * Says when the other side has not answered for three seconds, and when it answers again. It counts
 * beats rather than time, so that a stall of the window's own is not blamed on the other side.
 */
export function watchHeartbeat(
  ping: () => Promise<unknown>,
  onChange: (isAlive: boolean) => void,
  signal: AbortSignal,
): void {
  let missed = 0;
  function answered(): void {
    if (missed >= MOST_MISSED_BEATS) onChange(true);
    missed = 0;
  }
  const timer = setInterval(() => {
    if (++missed === MOST_MISSED_BEATS) onChange(false);
    if (missed === 1) ping().then(answered, () => undefined);
  }, HEARTBEAT_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
}
