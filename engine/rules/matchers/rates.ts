import type { Nanos } from "../../time";
import type { Evaluate, Matcher } from "../term";
import { isTruthy } from "../values/value";

export function sustained(context: Evaluate, condition: Evaluate, duration: Nanos): Matcher {
  let since: Nanos | undefined;
  let fired = false;
  return {
    step(frame) {
      if (!isTruthy(context(frame))) return false;
      if (!isTruthy(condition(frame))) {
        since = undefined;
        fired = false;
        return false;
      }
      since ??= frame.time;
      if (fired || frame.time - since <= duration) return false;
      frame.startTime = since;
      fired = true;
      return true;
    },
  };
}

export function repeated(condition: Evaluate, times: number, duration: Nanos): Matcher {
  /** A ring of the last `times` matches. */
  const recent: Nanos[] = [];
  let matches = 0;
  let wasReached = false;
  return {
    step(frame) {
      if (!isTruthy(condition(frame))) return false;
      recent[matches++ % times] = frame.time;
      const oldest = recent[matches % times];
      const isReached = oldest !== undefined && frame.time - oldest <= duration;
      const fires = isReached && !wasReached;
      wasReached = isReached;
      if (fires) frame.startTime = oldest;
      return fires;
    },
  };
}

export function throttle(condition: Evaluate, duration: Nanos): Matcher {
  let lastHit: Nanos | undefined;
  return {
    step(frame) {
      if (!isTruthy(condition(frame))) return false;
      if (lastHit !== undefined && frame.time - lastHit < duration) return false;
      lastHit = frame.time;
      return true;
    },
  };
}

export function debounce(condition: Evaluate, duration: Nanos): Matcher {
  let lastMatch: Nanos | undefined;
  return {
    step(frame) {
      if (!isTruthy(condition(frame))) return false;
      const fires = lastMatch === undefined || frame.time - lastMatch >= duration;
      lastMatch = frame.time;
      return fires;
    },
  };
}
