import type { Nanos } from "../../time";
import { deadlineOf, instantiate, type Frame, type Instance, type Scope, type Term } from "../term";
import { isTruthy } from "../values/value";
import { overlay } from "./scope";

const MOST_OPEN_ATTEMPTS = 1000;

/** How far one attempt has come. */
export interface Progress {
  /** How many steps have matched. */
  readonly matched: number;
  readonly scope: Scope;
  /** The next step; absent once all have matched. */
  readonly awaited: Instance | undefined;
}

interface Attempt {
  readonly progress: Progress;
}

export type Moves = readonly (Progress | undefined)[];

/** The steps of a `sequential` or a `timeout`. Testing one leaves the frame as it was. */
export class Steps {
  readonly #terms: readonly Term[];
  /** A step without matchers has no state, so all attempts share one instance of it. */
  readonly #shared: (Instance | undefined)[] = [];
  #first: Progress;

  constructor(terms: readonly Term[]) {
    this.#terms = terms;
    this.#first = this.#progress(0, new Map());
  }

  /** A new attempt, if the first step matches. */
  begin(frame: Frame): Progress | undefined {
    return this.#advance(this.#first, frame);
  }

  /** By index, the attempts that the event takes one step on; usually none, and then no list. */
  advanceAll(attempts: readonly Attempt[], frame: Frame, first = 0): Moves | undefined {
    let moves: (Progress | undefined)[] | undefined;
    for (let index = first; index < attempts.length; index++) {
      const progress = this.#advance(attempts[index]!.progress, frame);
      if (progress) (moves ??= [])[index] = progress;
    }
    return moves;
  }

  #advance(attempt: Progress, frame: Frame): Progress | undefined {
    const { scope, startTime } = frame;
    frame.scope = overlay(scope, attempt.scope);
    const matches = isTruthy(attempt.awaited!.evaluate(frame));
    const stored = frame.scope;
    frame.scope = scope;
    frame.startTime = startTime;
    return matches ? this.#progress(attempt.matched + 1, stored) : undefined;
  }

  /** Makes the first step's matchers forget what they have seen. */
  restart(): void {
    this.#first = this.#progress(0, this.#first.scope);
  }

  deadline(attempts: readonly Attempt[]): Nanos | undefined {
    return deadlineOf([this.#first.awaited!, ...attempts.map(({ progress }) => progress.awaited!)]);
  }

  #progress(matched: number, scope: Scope): Progress {
    const term = this.#terms[matched];
    const awaited = this.#shared[matched] ?? (term && instantiate(term));
    if (awaited?.matchers.length === 0) this.#shared[matched] = awaited;
    return { matched, scope, awaited };
  }
}

/** Takes attempts oldest first. */
export function enforceLimit(attempts: unknown[], frame: Frame): void {
  if (attempts.length <= MOST_OPEN_ATTEMPTS) return;
  attempts.shift();
  frame.warn(`more than ${MOST_OPEN_ATTEMPTS} attempts were open, so the oldest were dropped`);
}
