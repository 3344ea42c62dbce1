import type { ReportProblem } from "../problem";
import type { Source } from "../source/source";
import type { Nanos } from "../time";
import type { Hit, Rule } from "./rule";
import { RuleRunner } from "./runner";

export interface ScanProgress {
  /** New ones, in order of time. */
  readonly hits: readonly Hit[];
  /** How far the scan has come. */
  readonly time: Nanos;
}

/** One stretch of a scan. It gives the time at which the next starts, if there is to be one. */
type Pass = AsyncGenerator<ScanProgress, Nanos | undefined>;

/** Runs rules over a whole recording. Leave the loop to cancel. */
export async function* scanRules(
  source: Source,
  rules: readonly Rule[],
  report: ReportProblem,
): AsyncGenerator<ScanProgress, void> {
  const { channels, span } = source.info;
  const runner = new RuleRunner(rules, report);
  runner.addChannels(channels);
  runner.checkNames();
  if (!span) return;
  const narrow = runner.channelIds({ withClock: false });
  const wide = runner.channelIds({ withClock: true });
  const read = (channelIds: Set<number>, start: Nanos) =>
    source.read({ channelIds, start, bulk: true });

  /** Reads only what the rules look at, until a `timeout` is due. */
  async function* narrowPass(start: Nanos, end: Nanos): Pass {
    let missed: Nanos | undefined;
    const isDue = (time: Nanos) =>
      wide.size > narrow.size && (missed = runner.missedDeadline(time)) !== undefined;
    for await (const batch of read(narrow, start)) {
      const hits = runner.push(batch, isDue);
      yield { hits, time: missed ?? batch.logTimes.at(-1)! };
      if (missed !== undefined) break;
    }
    if (missed === undefined) isDue(end);
    return missed === undefined ? undefined : missed + 1n;
  }

  /**
   * A `timeout` fires on the next message of any topic, so this reads them all. Changing over costs
   * a read, so it goes on until a whole batch has passed with nothing due.
   */
  async function* widePass(start: Nanos): Pass {
    let quietUntil: Nanos | undefined;
    for await (const batch of read(wide, start)) {
      const [first, time] = [batch.logTimes[0]!, batch.logTimes.at(-1)!];
      // Messages of one instant can span two batches, and a pass must not end among them.
      if (quietUntil !== undefined && first > quietUntil) return first;
      quietUntil = time;
      const hits = runner.push(batch, (now) => {
        if (quietUntil !== undefined && runner.missedDeadline(now) !== undefined) {
          quietUntil = undefined;
        }
        return false;
      });
      yield { hits, time };
    }
    return undefined;
  }

  for (let start: Nanos | undefined = span.start; start !== undefined;) {
    start = yield* narrowPass(start, span.end);
    if (start !== undefined) start = yield* widePass(start);
  }
}
