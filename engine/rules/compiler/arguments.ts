import { fromSeconds, type Nanos } from "../../time";
import { didYouMean, RuleError } from "../diagnostic";
import type { Call, Expression } from "../syntax/expression";
import type { Term } from "../term";
import type { Value } from "../values/value";
import { constantOf } from "./terms";

export interface Argument {
  readonly expression: Expression;
  readonly term: Term;
}

/** A call's arguments, matched to parameters as in Python: `name`, `optional?` or `*rest`. */
export class Arguments {
  /** Those that were given, in the order of the parameters. */
  readonly all: readonly Argument[];
  readonly rest: Argument[] = [];
  readonly #named = new Map<string, Argument>();
  readonly #callee: string;
  readonly #call: Call;

  constructor(
    callee: string,
    parameters: readonly string[],
    call: Call,
    compile: (expression: Expression) => Term,
  ) {
    this.#callee = callee;
    this.#call = call;
    const usage = `Write ${signature(callee, parameters)}.`;
    const names = parameters.map((parameter) => parameter.replace("?", ""));
    const restAt = names.findIndex((name) => name.startsWith("*"));
    call.positional.forEach((expression, index) => {
      const argument = { expression, term: compile(expression) };
      if (restAt >= 0 && index >= restAt) this.rest.push(argument);
      else if (index < names.length) this.#named.set(names[index]!, argument);
      else throw new RuleError(`${callee} has too many arguments. ${usage}`, expression);
    });
    for (const keyword of call.keywords) {
      const { name, value } = keyword;
      if (!names.includes(name)) {
        const advice = didYouMean(name, names) || ` ${usage}`;
        throw new RuleError(`${callee} has no argument ${name}.${advice}`, keyword);
      }
      if (this.#named.has(name)) throw new RuleError(`${name} is given twice.`, keyword);
      this.#named.set(name, { expression: value, term: compile(value) });
    }
    const missing = parameters.find((name) => /^\w+$/.test(name) && !this.#named.has(name));
    if (missing) this.fail(`needs its ${missing}. ${usage}`);
    this.all = [...names.flatMap((name) => this.#named.get(name) ?? []), ...this.rest];
  }

  find(name: string): Argument | undefined {
    return this.#named.get(name);
  }

  /** For a required parameter. */
  get(name: string): Argument {
    return this.#named.get(name)!;
  }

  fail(complaint: string): never {
    throw new RuleError(`${this.#callee} ${complaint}`, this.#call);
  }
}

export function signature(name: string, parameters: readonly string[]): string {
  return `${name}(${parameters.join(", ")})`;
}

export const isNumber = (value: Value | undefined): value is number | bigint =>
  typeof value === "number" || typeof value === "bigint";

export function fixedDuration({ term, expression }: Argument): Nanos {
  const value = constantOf(term);
  if (isNumber(value) && value >= 0 && value < Infinity) return fromSeconds(Number(value));
  throw new RuleError("A duration must be a fixed number of seconds, 0 or more.", expression);
}

export function fixedText({ term, expression }: Argument): string {
  const value = constantOf(term);
  if (typeof value === "string") return value;
  throw new RuleError("This name must be fixed text, in quotes.", expression);
}
