import { ChannelCodecs } from "../codecs/registry";
import { reportingOnce, type ReportProblem } from "../problem";
import type { MessageBatch } from "../source/batch";
import type { Channel } from "../source/source";
import type { Nanos } from "../time";
import { viewOf } from "../util/bytes";
import { ChannelReader } from "./channel-reader";
import { compileRule, pathInterner } from "./compiler/rules";
import { VARIABLES } from "./compiler/variables";
import { didYouMean } from "./diagnostic";
import { MessageFrame } from "./message-frame";
import type { Hit, Rule } from "./rule";
import { RuleLedger, RunningRule } from "./running-rule";
import { earliest, Need, needOf, type FieldPath } from "./term";

/** The rules that a channel's messages can affect. */
interface Route {
  readonly reader: ChannelReader;
  readonly rules: readonly RunningRule[];
  readonly need: number;
}

/** Runs rules over messages as they come, from a recording or live. One runner makes one run. */
export class RuleRunner {
  readonly #rules: readonly RunningRule[];
  readonly #codecs: ChannelCodecs;
  readonly #routes = new Map<number, Route>();
  readonly #frame = new MessageFrame();

  /** Throws where a rule has a mistake; `diagnoseRule` finds those beforehand. */
  constructor(rules: readonly Rule[], report: ReportProblem) {
    const reportOnce = reportingOnce(report);
    const intern = pathInterner();
    const logText = VARIABLES.get("log")!.compile(intern).start([]);
    this.#codecs = new ChannelCodecs(reportOnce);
    this.#rules = rules.flatMap((rule, index) => {
      const { instances, diagnostics } = compileRule(rule, intern);
      const [mistake] = diagnostics;
      if (mistake)
        throw new Error(`Rule "${rule.name}", column ${mistake.column}: ${mistake.message}`);
      const ledger = new RuleLedger(rule, index, reportOnce);
      return instances.map((compiled) => new RunningRule(compiled, ledger, logText));
    });
  }

  /** Can be called again as a live source gains channels. */
  addChannels(channels: readonly Channel[]): void {
    for (const channel of channels) {
      const reader = new ChannelReader(channel, this.#codecs);
      const needs = this.#rules.map(({ compiled }) => needOf(compiled.conditions, reader));
      const rules = this.#rules.filter((_, index) => needs[index] !== Need.none);
      const need = needs.reduce((a, b) => Math.max(a, b), Need.none);
      this.#routes.set(channel.id, { reader, rules, need });
    }
  }

  /**
   * The channels whose messages can affect a rule. Those that matter only as the clock of a
   * `timeout` can be left out until `missedDeadline` gives a time.
   */
  channelIds({ withClock }: { withClock: boolean }): Set<number> {
    const least = withClock ? Need.clock : Need.messages;
    return new Set([...this.#routes].filter(([, { need }]) => need >= least).map(([id]) => id));
  }

  /** Warns of the topics and fields that rules name and that no channel has. */
  checkNames(): void {
    const routes = [...this.#routes.values()];
    const topics = new Set(routes.map(({ reader }) => reader.topic));
    for (const rule of this.#rules) {
      const { compiled, ledger } = rule;
      const absent = [...compiled.topics].filter((topic) => !topics.has(topic));
      for (const topic of absent) {
        ledger.warn(`there is no topic ${topic}.${didYouMean(topic, topics)}`);
      }
      if (absent.length > 0) continue;
      const named = routes.filter(({ reader }) => compiled.topics.has(reader.topic));
      const others = routes.filter(({ rules }) => named.length === 0 || rules.includes(rule));
      const likely = [...named, ...others].map(({ reader }) => reader);
      for (const path of compiled.fields) {
        if (likely.some((reader) => reader.mayHave(path))) continue;
        const advice = likely.map((reader) => reader.suggestField(path)).find(Boolean) ?? "";
        ledger.warn(`no topic that it reads has the field ${spell(path)}.${advice}`);
      }
    }
  }

  /** The earliest deadline of a `timeout` that is still open, if it is before `time`. */
  missedDeadline(time: Nanos): Nanos | undefined {
    const frame = this.#frame;
    if (frame.alarm === undefined || time <= frame.alarm) return undefined;
    frame.alarm = earliest(this.#rules.map((rule) => rule.deadline()));
    return frame.alarm !== undefined && time > frame.alarm ? frame.alarm : undefined;
  }

  /** Takes messages in order of time. `stopsAt` can end the batch early, before the row it gets. */
  push(batch: MessageBatch, stopsAt?: (time: Nanos) => boolean): Hit[] {
    const hits: Hit[] = [];
    const frame = this.#frame;
    const view = viewOf(batch.bytes);
    for (let row = 0; row < batch.count; row++) {
      const route = this.#routes.get(batch.channelIds[row]!);
      if (!route) continue;
      frame.moveTo(route.reader, batch, view, row);
      if (stopsAt?.(frame.time)) break;
      for (const rule of route.rules) {
        frame.ledger = rule.ledger;
        const hit = rule.step(frame);
        if (hit) hits.push(hit);
      }
    }
    return hits;
  }
}

function spell({ keys }: FieldPath): string {
  return `msg${keys.map((key) => (typeof key === "string" ? `.${key}` : `[${key}]`)).join("")}`;
}
