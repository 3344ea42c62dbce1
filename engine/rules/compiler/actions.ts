import { fromSeconds, type Nanos } from "../../time";
import { didYouMean, RuleError } from "../diagnostic";
import type { Hit } from "../rule";
import type { Expression } from "../syntax/expression";
import { instantiate, type Frame } from "../term";
import { toFloat } from "../values/convert";
import { toText } from "../values/text";
import { toPlain, type Value } from "../values/value";
import type { Compiler } from "./compiler";
import { secondsOf } from "./variables";

/** Adds its moment or clip to the hit. */
export type Action = (frame: Frame, hit: Hit) => void;

interface ActionDefinition {
  readonly parameters: readonly string[];
  /** Those that Sightline has no use for, and passes on. */
  readonly details: readonly string[];
  run(get: (name: string) => Value, hit: Hit, details: Record<string, unknown>): void;
}

const DEFAULT_MINUTES = { before: 10, after: 0 };

const ACTIONS = new Map<string, ActionDefinition>(
  Object.entries({
    create_moment: {
      parameters: [
        ...["title", "description?", "timestamp?", "start_time?"],
        ...["create_task?", "sync_task?", "assign_to?", "custom_fields?"],
      ],
      details: ["create_task", "sync_task", "assign_to", "custom_fields"],
      run(get, hit, details) {
        hit.moments.push({
          title: toText(get("title")),
          description: toText(get("description") ?? ""),
          time: timeOf(get("timestamp"), hit) ?? hit.time,
          startTime: timeOf(get("start_time"), hit) ?? hit.startTime,
          details,
        });
      },
    },
    upload: {
      parameters: [
        ...["title?", "description?", "labels?", "extra_files?", "white_list?"],
        ...["before?", "after?"],
      ],
      details: ["labels", "extra_files", "white_list"],
      run(get, hit, details) {
        const margin = (side: "before" | "after") => minutes(get(side) ?? DEFAULT_MINUTES[side]);
        hit.clips.push({
          title: toText(get("title") ?? `Device auto upload @ ${toText(secondsOf(hit.time))}`),
          description: toText(get("description") ?? ""),
          start: hit.time - margin("before"),
          end: hit.time + margin("after"),
          details,
        });
      },
    },
  } satisfies Record<string, ActionDefinition>),
);

export function compileAction(call: Expression, compiler: Compiler): Action {
  const name = call.kind === "call" && call.callee.kind === "name" ? call.callee.name : "";
  const definition = ACTIONS.get(name);
  if (!definition || call.kind !== "call") {
    const advice = didYouMean(name, ACTIONS.keys());
    throw new RuleError(`An action is create_moment(…) or upload(…).${advice}`, call);
  }
  const given = compiler.compileArguments(name, definition.parameters, call);
  const evaluators = new Map(
    given.all.map((argument) => {
      const { evaluate, matchers } = instantiate(argument.term);
      if (matchers.length === 0) return [argument, evaluate];
      throw new RuleError("A matcher belongs under `when`, not in an action.", argument.expression);
    }),
  );
  return (frame, hit) => {
    const get = (parameter: string) => {
      const argument = given.find(parameter);
      return argument ? evaluators.get(argument)!(frame) : null;
    };
    const details = definition.details.filter((parameter) => given.find(parameter));
    definition.run(get, hit, Object.fromEntries(details.map((key) => [key, toPlain(get(key))])));
  };
}

/** A float has lost the last digits of `ts`, so the hit's own times are taken exactly. */
function timeOf(value: Value, { time, startTime }: Hit): Nanos | undefined {
  if (value === null) return undefined;
  const seconds = toFloat(value);
  if (!Number.isFinite(seconds)) throw new Error(`${toText(seconds)} is not a time`);
  return [time, startTime].find((exact) => secondsOf(exact) === seconds) ?? fromSeconds(seconds);
}

function minutes(value: Value): Nanos {
  const count = toFloat(value);
  if (count >= 0 && count < Infinity) return fromSeconds(60 * count);
  throw new Error("before and after must be minutes, 0 or more");
}
