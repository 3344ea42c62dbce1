import { compilePattern } from "../regex/pattern";
import { asList, asText, toFloat, toInteger } from "./convert";
import { CONCATENATE, contains, OPERATORS, partOf, type Operator } from "./operators";
import { toText } from "./text";
import { is, type Value } from "./value";

export interface PureFunction extends Operator {
  /** A name that starts with `*` takes any number of arguments. */
  readonly parameters: readonly string[];
  readonly summary: string;
}

const REGEX_SEARCH: PureFunction = {
  parameters: ["text", "pattern"],
  summary: "The first match of a Python regular expression, or None",
  apply: (text, pattern) => compilePattern(asText(pattern))(asText(text)),
};

export const FUNCTIONS = new Map<string, PureFunction>(
  Object.entries({
    regex_search: REGEX_SEARCH,
    regex: REGEX_SEARCH,
    concat: { ...CONCATENATE, parameters: ["*parts"], summary: "Its arguments joined as text" },
    is_none: {
      parameters: ["value"],
      summary: "Whether a value is missing",
      apply: (value) => value === null,
      takesNull: true,
    },
    has: { parameters: ["container", "item"], summary: "item in container", apply: contains },
    not_: { ...OPERATORS.get("not")!, parameters: ["condition"], summary: "not condition" },
    map_attr: {
      parameters: ["list", "name"],
      summary: "The field of that name from each element",
      apply(list, name) {
        const { length, at } = asList(list);
        return { kind: "list", length, at: (index) => partOf(at(index), asText(name)) };
      },
    },
    int: { parameters: ["value"], summary: "The value as an integer", apply: toInteger },
    float: { parameters: ["value"], summary: "The value as a float", apply: toFloat },
    str: { parameters: ["value"], summary: "The value as text", apply: toText },
    abs: { parameters: ["value"], summary: "The absolute value", apply: absolute },
    len: { parameters: ["value"], summary: "The length of a list or text", apply: lengthOf },
  } satisfies Record<string, PureFunction>),
);

function absolute(value: Value): Value {
  if (typeof value !== "bigint") return Math.abs(toFloat(value));
  return value < 0n ? -value : value;
}

function lengthOf(value: Value): bigint {
  if (typeof value === "string") return BigInt(Array.from(value).length);
  return BigInt((is(value, "record") ? value.keys() : asList(value)).length);
}
