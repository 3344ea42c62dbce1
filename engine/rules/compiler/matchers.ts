import type { Nanos } from "../../time";
import { RuleError } from "../diagnostic";
import { anyOrder } from "../matchers/any-order";
import { debounce, repeated, sustained, throttle } from "../matchers/rates";
import { Sequential } from "../matchers/sequential";
import { Timeout } from "../matchers/timeout";
import { ANYTHING, Need, needOf, type Matcher, type Term } from "../term";
import { fixedDuration, isNumber, type Arguments } from "./arguments";
import { constantOf } from "./terms";

interface MatcherDefinition {
  readonly parameters: readonly string[];
  readonly summary: string;
  readonly compile: (given: Arguments) => Term;
}

/** An event on which no trigger holds leaves the matcher as it was, and cannot make it fire. */
function matcherTerm(
  triggers: readonly Term[],
  create: (siblings: Matcher[]) => Matcher,
  leastNeed: number = Need.none,
): Term {
  return {
    start(matchers) {
      const matcher = create(matchers);
      matchers.push(matcher);
      return (frame) => matcher.step(frame);
    },
    foresee(origin) {
      const need = origin ? Math.max(leastNeed, needOf(triggers, origin)) : Need.messages;
      return { value: need === Need.messages ? ANYTHING : false, need };
    },
  };
}

function rateLimit(summary: string, create: typeof throttle): MatcherDefinition {
  return {
    parameters: ["condition", "duration"],
    summary,
    compile(given) {
      const condition = given.get("condition").term;
      const duration = fixedDuration(given.get("duration"));
      return matcherTerm([condition], (siblings) => create(condition.start(siblings), duration));
    },
  };
}

/** The time limit comes by name, or as a last argument that is a number. */
function conditionsAndLimit(given: Arguments, name: string, fewest: number): [Term[], Nanos?] {
  const conditions = [...given.rest];
  const last = conditions.at(-1);
  const endsInNumber = last !== undefined && isNumber(constantOf(last.term));
  const limit = given.find(name) ?? (endsInNumber ? conditions.pop() : undefined);
  if (conditions.length < fewest) given.fail(`needs ${fewest} or more conditions.`);
  const isNone = limit?.expression.kind === "literal" && limit.expression.value === null;
  return [conditions.map(({ term }) => term), limit && !isNone ? fixedDuration(limit) : undefined];
}

export const MATCHERS = new Map<string, MatcherDefinition>(
  Object.entries({
    sustained: {
      parameters: ["context", "condition", "duration"],
      summary: "Fires once the condition has held for longer than the duration",
      compile(given) {
        const [context, condition] = [given.get("context").term, given.get("condition").term];
        const duration = fixedDuration(given.get("duration"));
        return matcherTerm([context], (siblings) =>
          sustained(context.start(siblings), condition.start(siblings), duration),
        );
      },
    },
    repeated: {
      parameters: ["condition", "times", "duration"],
      summary: "Fires when the condition has matched that many times within the duration",
      compile(given) {
        const condition = given.get("condition").term;
        const duration = fixedDuration(given.get("duration"));
        const { term, expression } = given.get("times");
        const times = Number(constantOf(term));
        if (!Number.isInteger(times) || times < 2) {
          throw new RuleError("times must be a fixed whole number, 2 or more.", expression);
        }
        return matcherTerm([condition], (siblings) =>
          repeated(condition.start(siblings), times, duration),
        );
      },
    },
    throttle: rateLimit("Hides hits that come within the duration of the last hit", throttle),
    debounce: rateLimit("Hides hits that come within the duration of the last match", debounce),
    sequential: {
      parameters: ["*steps", "duration?"],
      summary: "Fires when the steps have matched in order, within the duration",
      compile(given) {
        const [steps, duration] = conditionsAndLimit(given, "duration", 2);
        return matcherTerm(steps, () => new Sequential(steps, duration));
      },
    },
    timeout: {
      parameters: ["*steps", "duration?"],
      summary: "Fires when the first step has matched and the rest have not followed in time",
      compile(given) {
        const [steps, duration] = conditionsAndLimit(given, "duration", 2);
        if (duration === undefined) return given.fail("needs a duration, as in duration=5.");
        return matcherTerm(steps, () => new Timeout(steps, duration), Need.clock);
      },
    },
    any_order: {
      parameters: ["*conditions", "reset_time?"],
      summary: "Fires when all conditions have matched, within reset_time of the first",
      compile(given) {
        const [conditions, resetTime] = conditionsAndLimit(given, "reset_time", 1);
        return matcherTerm(conditions, () => anyOrder(conditions, resetTime));
      },
    },
  } satisfies Record<string, MatcherDefinition>),
);
