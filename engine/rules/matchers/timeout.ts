import type { Nanos } from "../../time";
import { earliest, type Frame, type Matcher, type Term } from "../term";
import { overlay, scopeKey } from "./scope";
import { enforceLimit, Steps, type Progress } from "./steps";

interface Attempt {
  progress: Progress;
  /** Of the values that it began with. */
  readonly key: string;
  readonly deadline: Nanos;
}

export class Timeout implements Matcher {
  readonly #steps: Steps;
  readonly #duration: Nanos;
  /** Oldest first. */
  #open: Attempt[] = [];

  constructor(steps: readonly Term[], duration: Nanos) {
    this.#steps = new Steps(steps);
    this.#duration = duration;
  }

  deadline(): Nanos | undefined {
    return earliest([this.#open[0]?.deadline, this.#steps.deadline(this.#open)]);
  }

  step(frame: Frame): boolean {
    const { time } = frame;
    const begun = this.#steps.begin(frame);
    let expired: Attempt | undefined;
    let anyCompleted = false;
    // A step can throw, so the list changes only after all of them have run.
    const moves = this.#open.map(({ progress, deadline }) =>
      time > deadline ? undefined : (this.#steps.advance(progress, frame) ?? progress),
    );
    for (const [index, attempt] of this.#open.entries()) {
      const progress = moves[index];
      if (!progress) expired ??= attempt;
      else if (progress.awaited) attempt.progress = progress;
      else anyCompleted = true;
    }
    if (expired || anyCompleted) this.#open = this.#open.filter((_, at) => moves[at]?.awaited);
    if (anyCompleted && this.#open.length === 0) this.#steps.restart();
    if (begun) this.#admit(begun, frame);
    if (!expired) return false;
    frame.scope = overlay(frame.scope, expired.progress.scope);
    frame.startTime = expired.deadline - this.#duration;
    return true;
  }

  #admit(progress: Progress, frame: Frame): void {
    const key = scopeKey(progress.scope);
    if (this.#open.some((attempt) => attempt.key === key)) return;
    const deadline = frame.time + this.#duration;
    this.#open.push({ progress, key, deadline });
    frame.setAlarm(deadline);
    enforceLimit(this.#open, frame);
  }
}
