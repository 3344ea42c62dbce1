import type { LiveSource } from "../live/live-source";
import { messageOf, type Problem } from "../problem";
import { detailsOf, parseRuleText, RuleRunner, scanRules, type Hit, type Rule } from "../rules";
import type { DataScope } from "./data-scope";
import { MOST_HITS, type ListedHit } from "./hit-topic";

export interface RuleProgress {
  readonly state: "scanning" | "watching" | "complete";
  /** 0 to 1. */
  readonly fraction: number;
  /** The first report of a run: forget the last run's hits and problems. */
  readonly isFirst: boolean;
  /** Those since the last report. */
  readonly hits: readonly ListedHit[];
  readonly problems: readonly Problem[];
}

export interface ScanEvents {
  progressed(progress: RuleProgress): void;
  topicChanged(): void;
}

const REPORT_MS = 200;
const LONGEST_DETAILS = 500;

/** One run of the rules. It gathers what it finds, and reports it a few times a second. */
class Run {
  readonly rules: readonly Rule[];
  readonly ending = new AbortController();
  state: RuleProgress["state"] = "scanning";
  fraction = 0;
  readonly #send: ScanEvents["progressed"];
  readonly #hits: ListedHit[] = [];
  readonly #problems: Problem[] = [];
  #isFirst = true;
  #isDue = false;

  constructor(rules: readonly Rule[], send: ScanEvents["progressed"]) {
    this.rules = rules;
    this.#send = send;
  }

  readonly report = (problem: Problem): void => {
    this.#problems.push(problem);
    this.sendSoon();
  };

  add(hits: readonly Hit[]): ListedHit[] {
    const listed = hits.slice(-MOST_HITS).map((hit): ListedHit => {
      const rule = this.rules[hit.rule]!.name;
      const details = detailsOf({ ...hit, moments: [] }).slice(0, LONGEST_DETAILS);
      const {
        topic,
        time,
        startTime,
        moments,
        clips: [clip],
      } = hit;
      return {
        rule,
        title: moments[0]?.title || rule,
        details,
        topic,
        time,
        startTime,
        clip: clip && { start: clip.start, end: clip.end },
      };
    });
    this.#hits.push(...listed);
    this.sendSoon();
    return listed;
  }

  restart(): void {
    this.#hits.length = 0;
    this.#isFirst = true;
    this.send();
  }

  sendSoon(): void {
    if (!this.#isDue) setTimeout(() => this.send(), REPORT_MS);
    this.#isDue = true;
  }

  send(): void {
    if (this.ending.signal.aborted) return;
    const { state, fraction } = this;
    this.#send({
      state,
      fraction,
      isFirst: this.#isFirst,
      hits: this.#hits.splice(0),
      problems: this.#problems.splice(0),
    });
    this.#isFirst = this.#isDue = false;
  }
}

/** Runs the layout's rules over the open source, and keeps the hits' topic in step. */
export class RuleScan {
  readonly #scope: DataScope;
  readonly #events: ScanEvents;
  #run: Run | undefined;
  #signature = "[]";

  constructor(scope: DataScope, events: ScanEvents) {
    this.#scope = scope;
    this.#events = events;
  }

  async start(text: string): Promise<void> {
    const rules = text.trim() === "" ? [] : parseRuleText(text).rules;
    if (JSON.stringify(rules) === this.#signature) return;
    this.#signature = JSON.stringify(rules);
    this.#run?.ending.abort();
    const run = (this.#run = new Run(rules, (progress) => this.#events.progressed(progress)));
    this.#publish(rules.length > 0 ? [] : undefined);
    const { live } = this.#scope;
    try {
      if (rules.length === 0) run.state = "complete";
      else if (live) this.#watch(live, run);
      else await this.#scan(run);
    } catch (error) {
      run.state = "complete";
      run.report({ severity: "error", message: `The rules stopped: ${messageOf(error)}` });
    }
    run.send();
  }

  async #scan(run: Run): Promise<void> {
    const { source, ranges, player } = this.#scope;
    const { start, end } = player.state.span;
    const found: ListedHit[] = [];
    run.send();
    for await (const { hits, time } of scanRules(source, run.rules, run.report)) {
      if (run.ending.signal.aborted) return;
      run.fraction = Math.max(0, Number(time - start) / Number(end - start + 1n));
      found.push(...run.add(hits.slice(0, MOST_HITS - found.length)));
      if (found.length === MOST_HITS) {
        const hint =
          'Narrow a rule, or wrap it in throttle() or debounce(). "sightline check" has no such limit';
        run.report({
          severity: "warning",
          message: `The rules were stopped at ${MOST_HITS} hits`,
          hint,
        });
        break;
      }
      await ranges.giveWay();
    }
    run.state = "complete";
    if (!run.ending.signal.aborted) this.#publish(found);
  }

  #watch(live: LiveSource, run: Run): void {
    let runner = new RuleRunner(run.rules, run.report);
    function subscribe(): void {
      runner.addChannels(live.info.channels);
      live.demand(run, runner.channelIds({ withClock: true }));
    }
    const stopObserving = live.observe({
      described: subscribe,
      grew: (batch) => {
        const hits = runner.push(batch);
        if (hits.length > 0) this.#scope.hits.append(run.add(hits));
      },
      // Time has begun anew, and so must everything that counts it.
      restarted: () => {
        runner = new RuleRunner(run.rules, run.report);
        run.restart();
        subscribe();
        this.#publish([]);
      },
    });
    run.ending.signal.addEventListener("abort", () => {
      stopObserving();
      live.demand(run, undefined);
    });
    run.state = "watching";
    subscribe();
    if (live.info.channels.length > 0) runner.checkNames();
  }

  #publish(hits: readonly ListedHit[] | undefined): void {
    this.#scope.hits.replace(hits);
    this.#events.topicChanged();
  }
}
