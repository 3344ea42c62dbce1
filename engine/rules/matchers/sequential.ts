import type { Nanos } from "../../time";
import { firstIndexWhere } from "../../util/search";
import type { Frame, Matcher, Term } from "../term";
import { overlay, scopeKey } from "./scope";
import { enforceLimit, Steps, type Moves, type Progress } from "./steps";

interface Start {
  readonly time: Nanos;
  /** Tells the older of two attempts that began at one instant. */
  readonly serial: number;
}

const byAge = (a: Start, b: Start) => a.serial - b.serial;
const byOldest = (a: Cohort, b: Cohort) => byAge(a.starts[0]!, b.starts[0]!);

/** Attempts that differ only in when they started, and so need one evaluation between them. */
interface Cohort {
  readonly progress: Progress;
  readonly key: string;
  /** Oldest first. */
  readonly starts: Start[];
}

export class Sequential implements Matcher {
  readonly #steps: Steps;
  readonly #duration: Nanos | undefined;
  #open: Cohort[] = [];
  #begun = 0;

  constructor(steps: readonly Term[], duration: Nanos | undefined) {
    this.#steps = new Steps(steps);
    this.#duration = duration;
  }

  deadline(): Nanos | undefined {
    return this.#steps.deadline(this.#open);
  }

  step(frame: Frame): boolean {
    this.#expire(frame.time);
    const begun = this.#steps.begin(frame);
    const moves = this.#steps.advanceAll(this.#open, frame);
    const completed = moves && this.#move(moves);
    if (completed) {
      frame.scope = overlay(frame.scope, completed.progress.scope);
      frame.startTime = completed.starts[0]!.time;
      if (this.#open.length === 0) this.#steps.restart();
    } else if (begun) {
      const starts = [{ time: frame.time, serial: this.#begun++ }];
      this.#admit({ progress: begun, key: scopeKey(begun.scope), starts });
      enforceLimit(this.#open, frame);
    }
    return completed !== undefined;
  }

  #expire(now: Nanos): void {
    if (this.#duration === undefined || this.#open.length === 0) return;
    const cutoff = now - this.#duration;
    if (this.#open.every(({ starts }) => starts[0]!.time >= cutoff)) return;
    for (const { starts } of this.#open) {
      const expired = firstIndexWhere(starts.length, (index) => starts[index]!.time >= cutoff);
      // Unlike `splice`, `shift` does not move the rest of a list.
      for (let count = 0; count < expired; count++) starts.shift();
    }
    this.#open = this.#open.filter(({ starts }) => starts.length > 0);
  }

  /** Gives the oldest attempt that the event completes. */
  #move(moves: Moves): Cohort | undefined {
    const ended = new Set<string>();
    const cohorts = this.#open.map((cohort, index) => {
      const progress = moves[index];
      if (!progress) return cohort;
      const key = scopeKey(progress.scope);
      if (!progress.awaited) ended.add(cohort.key).add(key);
      return { ...cohort, progress, key };
    });
    cohorts.sort(byOldest);
    const stillOpen = cohorts.filter(({ key }) => !ended.has(key));
    const moved = new Set(moves);
    this.#open = stillOpen.filter(({ progress }) => !moved.has(progress));
    for (const cohort of stillOpen) if (moved.has(cohort.progress)) this.#admit(cohort);
    this.#open.sort(byOldest);
    return cohorts.find(({ progress }) => !progress.awaited);
  }

  #admit(cohort: Cohort): void {
    const { key, progress, starts } = cohort;
    const twin = this.#open.find(
      (other) => other.progress.awaited === progress.awaited && other.key === key,
    );
    if (!twin) {
      this.#open.push(cohort);
      return;
    }
    const isInOrder = byAge(twin.starts.at(-1)!, starts[0]!) < 0;
    for (const start of starts) twin.starts.push(start);
    if (!isInOrder) twin.starts.sort(byAge);
    // With no deadline, a later start can achieve nothing that the first cannot.
    if (this.#duration === undefined) twin.starts.length = 1;
  }
}
