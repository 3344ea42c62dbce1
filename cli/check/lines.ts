import { detailsOf, secondsOf, type Hit, type Rule } from "../../engine/rules";
import { toSeconds, type Nanos } from "../../engine/time";
import { stringifyMessage } from "../../engine/util/json";
import { printable } from "../terminal";

const WIDTHS = { time: 24, offset: 10, topic: 20, mostForRule: 48 };

export function jsonLine(input: string, rules: readonly Rule[], hit: Hit): string {
  const { time, topic, values, startTime, log, moments, clips } = hit;
  const line = stringifyMessage({
    ...{ input, rule: rules[hit.rule]!.name, ts: secondsOf(time), logTime: time, topic, values },
    startTime,
    log,
    moments: moments.length > 0 ? moments : undefined,
    clips: clips.length > 0 ? clips : undefined,
  });
  return `${line}\n`;
}

/** Its columns have set widths, so that a hit can be printed as soon as it is found. */
export class HitTable {
  readonly #names: string[];
  readonly #ruleWidth: number;

  constructor(rules: readonly Rule[]) {
    const { mostForRule } = WIDTHS;
    this.#names = rules.map(({ name }) => {
      const line = name.replace(/\s+/g, " ").trim();
      return line.length > mostForRule ? `${line.slice(0, mostForRule - 1)}…` : line;
    });
    this.#ruleWidth = Math.max("Rule".length, ...this.#names.map(({ length }) => length));
  }

  heading(input: string): string {
    return `${printable(input)}\n${this.#row("Time", "Offset", "Topic", "Rule", "Details")}`;
  }

  line(hit: Hit, start: Nanos): string {
    const offset = `${toSeconds(hit.time - start).toFixed(3)}s`;
    return this.#row(dateOf(hit), offset, hit.topic, this.#names[hit.rule]!, detailsOf(hit));
  }

  #row(time: string, offset: string, topic: string, rule: string, details: string): string {
    const cells = [
      time.padEnd(WIDTHS.time),
      offset.padStart(WIDTHS.offset),
      topic.padEnd(WIDTHS.topic),
      rule.padEnd(this.#ruleWidth),
      details,
    ];
    return `  ${printable(cells.join("  ").trimEnd())}\n`;
  }
}

export function dateOf({ time }: Hit): string {
  return new Date(Number(time / 1_000_000n)).toISOString();
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
