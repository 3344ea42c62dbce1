import { messageOf, type ReportProblem } from "../problem";
import { formatSeconds, type Nanos } from "../time";
import type { CompiledRule } from "./compiler/rules";
import { RunawayPattern } from "./regex/pattern";
import type { Hit, Rule } from "./rule";
import { deadlineOf, instantiate, type Evaluate, type Frame, type Instance } from "./term";
import { isTruthy, toPlain } from "./values/value";

/** What the instances of one rule share during a run. */
export class RuleLedger {
  readonly rule: Rule;
  readonly index: number;
  readonly #report: ReportProblem;
  #clipsLeft: number;
  #hasFailed = false;
  isStopped = false;

  constructor(rule: Rule, index: number, report: ReportProblem) {
    this.rule = rule;
    this.index = index;
    this.#report = report;
    this.#clipsLeft = rule.uploadLimit ?? Infinity;
  }

  limitClips({ clips }: Hit): void {
    clips.splice(this.#clipsLeft);
    this.#clipsLeft -= clips.length;
  }

  warn(complaint: string): void {
    this.#report({ severity: "warning", message: `Rule "${this.rule.name}": ${complaint}` });
  }

  /** Only the first error is reported, and the one that stops the rule. */
  fail(error: unknown, { origin, time }: Frame): void {
    this.isStopped = error instanceof RunawayPattern;
    if (this.#hasFailed && !this.isStopped) return;
    this.#hasFailed = true;
    const outcome = this.isStopped ? "was stopped" : "failed";
    const where = `on ${origin.topic} at ${formatSeconds(time)}`;
    const message = `Rule "${this.rule.name}" ${outcome} ${where}: ${messageOf(error)}`;
    this.#report({ severity: "error", message });
  }
}

/** One instance of a rule, with the state of its matchers. */
export class RunningRule {
  readonly compiled: CompiledRule;
  readonly ledger: RuleLedger;
  readonly #conditions: readonly Instance[];
  readonly #logText: Evaluate;

  constructor(compiled: CompiledRule, ledger: RuleLedger, logText: Evaluate) {
    this.compiled = compiled;
    this.ledger = ledger;
    this.#conditions = compiled.conditions.map(instantiate);
    this.#logText = logText;
  }

  deadline(): Nanos | undefined {
    return this.ledger.isStopped ? undefined : deadlineOf(this.#conditions);
  }

  step(frame: Frame): Hit | undefined {
    const { given } = this.compiled;
    let scope;
    let startTime;
    // Every condition sees every event, even after one has hit, as its matchers must keep up.
    for (const { evaluate } of this.#conditions) {
      if (this.ledger.isStopped) return undefined;
      frame.scope = given;
      frame.startTime = undefined as Nanos | undefined;
      try {
        if (isTruthy(evaluate(frame))) startTime ??= frame.startTime ?? frame.time;
      } catch (error) {
        this.ledger.fail(error, frame);
        continue;
      }
      if (frame.scope.size > 0) scope ??= frame.scope;
    }
    if (startTime === undefined) return undefined;
    frame.scope = scope ?? given;
    frame.startTime = startTime;
    return this.#hit(frame, startTime);
  }

  #hit(frame: Frame, startTime: Nanos): Hit {
    const log = this.#logText(frame);
    const hit: Hit = {
      rule: this.ledger.index,
      time: frame.time,
      topic: frame.origin.topic,
      startTime,
      values: Object.fromEntries(Array.from(frame.scope, ([key, value]) => [key, toPlain(value)])),
      log: typeof log === "string" && log !== "" ? log : undefined,
      moments: [],
      clips: [],
    };
    for (const action of this.compiled.actions) {
      try {
        action(frame, hit);
      } catch (error) {
        this.ledger.fail(error, frame);
      }
    }
    this.ledger.limitClips(hit);
    return hit;
  }
}
