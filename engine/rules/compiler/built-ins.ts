import { FUNCTIONS } from "../values/functions";
import { METHODS } from "../values/methods";
import { LEVELS } from "../values/value";
import { signature } from "./arguments";
import { MATCHERS } from "./matchers";
import { VARIABLES } from "./variables";

export interface BuiltIn {
  readonly name: string;
  readonly kind: "variable" | "constant" | "function" | "matcher" | "method";
  /** Such as `repeated(condition, times, duration)`. */
  readonly signature?: string;
  readonly summary?: string;
}

/** Functions that the compiler handles itself, since they are more than their arguments' values. */
export const SPECIAL_FORMS = new Map(
  Object.entries({
    set_value: { parameters: ["key", "value"], summary: "Stores a value for what follows" },
    get_value: { parameters: ["key"], summary: "A stored value, or None" },
    and_: { parameters: ["first", "*others"], summary: "Its arguments joined by `and`" },
    or_: { parameters: ["first", "*others"], summary: "Its arguments joined by `or`" },
    func_apply: { parameters: ["function", "*values"], summary: "function(values…)" },
  }),
);

function callables(
  kind: BuiltIn["kind"],
  definitions: Iterable<[string, { parameters: readonly string[]; summary?: string }]>,
): BuiltIn[] {
  return Array.from(definitions, ([name, { parameters, summary }]) => ({
    name,
    kind,
    signature: signature(name, parameters),
    summary,
  }));
}

/** Every name of the language, for completion. */
export const BUILT_INS: readonly BuiltIn[] = [
  ...Array.from(VARIABLES, ([name, { summary }]): BuiltIn => ({ name, kind: "variable", summary })),
  ...["True", "False", "None", ...LEVELS.map(({ name }) => `LogLevel.${name}`)].map(
    (name): BuiltIn => ({ name, kind: "constant" }),
  ),
  ...callables("matcher", MATCHERS),
  ...callables("function", [...FUNCTIONS, ...SPECIAL_FORMS]),
  ...callables("method", METHODS),
];
