import type { Nanos } from "../../time";
import { earliest, type Frame, type Matcher, type Term } from "../term";
import { overlay, scopeKey } from "./scope";
import { enforceLimit, Steps, type Moves, type Progress } from "./steps";

interface Attempt {
  readonly progress: Progress;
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
    const begun = this.#steps.begin(frame);
    const open = this.#open;
    let overdue = 0;
    while (overdue < open.length && frame.time > open[overdue]!.deadline) overdue++;
    // A step can throw, so the list changes only after all of them have run.
    const moves = this.#steps.advanceAll(open, frame, overdue);
    const expired = overdue > 0 ? open.splice(0, overdue)[0] : undefined;
    if (moves) this.#move(moves.slice(overdue));
    if (begun) this.#admit(begun, frame);
    if (!expired) return false;
    frame.scope = overlay(frame.scope, expired.progress.scope);
    frame.startTime = expired.deadline - this.#duration;
    return true;
  }

  #move(moves: Moves): void {
    this.#open = this.#open
      .map((attempt, index) => ({ ...attempt, progress: moves[index] ?? attempt.progress }))
      .filter(({ progress }) => progress.awaited);
    if (this.#open.length === 0) this.#steps.restart();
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
