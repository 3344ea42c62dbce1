import type { Nanos } from "../../time";
import { deadlineOf, instantiate, type Matcher, type Scope, type Term } from "../term";
import { isTruthy } from "../values/value";
import { overlay } from "./scope";

export function anyOrder(conditions: readonly Term[], resetTime: Nanos | undefined): Matcher {
  const instances = conditions.map(instantiate);
  const satisfied = conditions.map(() => false);
  let since: Nanos | undefined;
  /** What the conditions have stored; it outlives a reset. */
  let kept: Scope = new Map();

  function reset(): void {
    // A satisfied condition has missed events since, so its matchers start afresh.
    for (const [index, condition] of conditions.entries()) {
      if (satisfied[index]) instances[index] = instantiate(condition);
    }
    satisfied.fill(false);
    since = undefined;
  }

  return {
    deadline: () => deadlineOf(instances),
    step(frame) {
      const { scope, startTime, time } = frame;
      if (since !== undefined && resetTime !== undefined && time - since > resetTime) reset();
      for (let index = 0; index < instances.length; index++) {
        if (satisfied[index]) continue;
        const before = (frame.scope = overlay(scope, kept));
        if (!isTruthy(instances[index]!.evaluate(frame))) continue;
        satisfied[index] = true;
        since ??= time;
        const stored = [...frame.scope].filter(([name, value]) => before.get(name) !== value);
        kept = overlay(kept, new Map(stored));
      }
      const fires = satisfied.every(Boolean);
      frame.scope = fires ? overlay(scope, kept) : scope;
      frame.startTime = fires ? since : startTime;
      if (fires) reset();
      return fires;
    },
  };
}
