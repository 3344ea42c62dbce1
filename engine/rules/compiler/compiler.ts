import { messageOf } from "../../problem";
import { didYouMean, RuleError, type Span } from "../diagnostic";
import { compilePattern } from "../regex/pattern";
import {
  descendants,
  type Attribute,
  type Call,
  type Expression,
  type Operation,
} from "../syntax/expression";
import type { FieldPath, Scope, Term } from "../term";
import { FUNCTIONS } from "../values/functions";
import { METHODS } from "../values/methods";
import { OPERATORS } from "../values/operators";
import { is, itemsOf, LEVELS } from "../values/value";
import { Arguments, fixedText, type Argument } from "./arguments";
import { BUILT_INS, SPECIAL_FORMS } from "./built-ins";
import { MATCHERS } from "./matchers";
import { applied, constant, constantOf, field, junction, leaf, store } from "./terms";
import { VARIABLES, type InternPath } from "./variables";

/** A chained comparison compiles its middle twice, so nested ones could multiply without end. */
const MOST_TERMS = 20_000;
const GLOBAL_NAMES = BUILT_INS.filter(({ kind }) => kind !== "method").map(({ name }) => name);
const ADVICE = new Map([
  ["&", " Write `and`."],
  ["|", " Write `or`."],
  ["<>", " Write !=."],
  ["null", " Did you mean None?"],
]);
const INDEX = OPERATORS.get("index")!;

/** Compiles the expressions of one instance of a rule, and notes what they name. */
export class Compiler {
  readonly topics = new Set<string>();
  readonly fields = new Set<FieldPath>();
  readonly #intern: InternPath;
  readonly #given: Scope;
  /** Whether a `set_value` may have replaced a given value. */
  #mayStore: (key: string) => boolean = () => false;

  /** `given` is the rule's `each` entry. */
  constructor(intern: InternPath, given: Scope) {
    this.#intern = intern;
    this.#given = given;
  }

  /** Throws a `RuleError` for the first mistake. */
  compile(expression: Expression): Term {
    this.#noteStores(expression);
    return this.#term(expression);
  }

  /** For an action's call. */
  compileArguments(name: string, parameters: readonly string[], call: Call): Arguments {
    this.#noteStores(call);
    return this.#arguments(name, parameters, call);
  }

  #noteStores(root: Expression): void {
    let unaccounted = 0;
    let seen = 0;
    const keys = new Set<unknown>();
    for (const each of descendants(root)) {
      if (++seen > MOST_TERMS) throw new RuleError("The expression is too complex.", root);
      if (isName(each, "set_value")) unaccounted++;
      if (each.kind !== "call" || !isName(each.callee, "set_value")) continue;
      const [key] = each.positional;
      if (key?.kind !== "literal") continue;
      keys.add(key.value);
      unaccounted--;
    }
    const before = this.#mayStore;
    this.#mayStore = (key) => unaccounted > 0 || keys.has(key) || before(key);
  }

  #term(expression: Expression): Term {
    const keys = this.#pathKeys(expression);
    if (keys) {
      const path = this.#intern(keys);
      this.fields.add(path);
      return field(path);
    }
    switch (expression.kind) {
      case "literal":
        return constant(expression.value);
      case "name":
        return this.#variable(expression.name, expression);
      case "attribute":
        return this.#attribute(expression);
      case "operation":
        return this.#operation(expression);
      case "call":
        return this.#call(expression);
      default:
        return junction(
          expression.kind,
          expression.operands.map((operand) => this.#term(operand)),
        );
    }
  }

  /** For `msg` followed by fixed names and indices, which can be read without decoding the rest. */
  #pathKeys(expression: Expression): FieldPath["keys"] | undefined {
    if (isName(expression, "msg")) return [];
    if (expression.kind === "attribute") {
      return this.#pathKeys(expression.object)?.concat(expression.name);
    }
    if (expression.kind !== "operation" || expression.operator !== "index") return undefined;
    const keys = this.#pathKeys(expression.operands[0]!);
    const key = keys && constantOf(this.#term(expression.operands[1]!));
    if (typeof key === "bigint") return keys?.concat(Number(key));
    return typeof key === "string" ? keys?.concat(key) : undefined;
  }

  #variable(name: string, at: Span): Term {
    const variable = VARIABLES.get(name);
    if (variable) return variable.compile(this.#intern);
    const usage = BUILT_INS.find((each) => each.name === name && each.kind !== "method")?.signature;
    if (usage) throw new RuleError(`${name} is a function. Write ${usage}.`, at);
    const isLevel = GLOBAL_NAMES.includes(`LogLevel.${name}`);
    const advice = this.#given.has(name)
      ? ` Did you mean get_value('${name}')?`
      : didYouMean(isLevel ? `LogLevel.${name}` : name, [...GLOBAL_NAMES, "LogLevel"]);
    throw new RuleError(`${name} is not a known name.${ADVICE.get(name) ?? advice}`, at);
  }

  #attribute(attribute: Attribute): Term {
    const { object, name } = attribute;
    if (!isName(object, "LogLevel")) return applied(INDEX, [this.#term(object), constant(name)]);
    const level = LEVELS.find((each) => each.name === name);
    if (level) return constant(level);
    const names = LEVELS.map((each) => each.name).join(", ");
    throw new RuleError(`${name} is not a LogLevel. They are ${names}.`, attribute);
  }

  #operation(operation: Operation): Term {
    const { operator: symbol, operands } = operation;
    const operator = OPERATORS.get(symbol);
    if (!operator) {
      const message = `The operator ${symbol.replace("x", "")} is not supported.`;
      throw new RuleError(message + (ADVICE.get(symbol) ?? ""), operation);
    }
    const terms = operands.map((operand) => this.#term(operand));
    const topicAt = operands.findIndex((operand) => isName(operand, "topic"));
    if (topicAt >= 0 && terms.length === 2) this.#noteTopics(symbol, terms[1 - topicAt]!);
    return applied(operator, terms);
  }

  #noteTopics(symbol: string, other: Term): void {
    const value = constantOf(other) ?? null;
    const named = is(value, "list") ? itemsOf(value) : /^[=!]=$/.test(symbol) ? [value] : [];
    for (const topic of named) if (typeof topic === "string") this.topics.add(topic);
  }

  #call(call: Call): Term {
    const { callee } = call;
    if (callee.kind === "attribute") return this.#method(callee, call);
    if (callee.kind !== "name") throw new RuleError("This is not a function.", callee);
    const { name } = callee;
    const [target, ...positional] = call.positional;
    if (name === "func_apply" && target) return this.#call({ ...call, callee: target, positional });

    const [matcher, pure] = [MATCHERS.get(name), FUNCTIONS.get(name)];
    const definition = matcher ?? pure ?? SPECIAL_FORMS.get(name);
    if (!definition) {
      this.#variable(name, callee);
      throw new RuleError(`${name} is not a function. Leave out the parentheses.`, callee);
    }
    const given = this.#arguments(name, definition.parameters, call);
    const terms = given.all.map(({ term }) => term);
    const pattern = given.find("pattern");
    if (pattern) checkPattern(pattern);
    if (matcher) return matcher.compile(given);
    if (pure) return applied(pure, terms);
    if (name === "and_" || name === "or_") return junction(name === "or_" ? "or" : "and", terms);
    const key = fixedText(given.get("key"));
    if (name === "set_value") return store(key, given.get("value").term);
    return this.#mayStore(key)
      ? leaf(({ scope }) => scope.get(key) ?? null)
      : constant(this.#given.get(key) ?? null);
  }

  #method(callee: Attribute, call: Call): Term {
    const { name, object } = callee;
    const method = METHODS.get(name);
    if (!method) {
      throw new RuleError(`There is no method ${name}.${didYouMean(name, METHODS.keys())}`, callee);
    }
    const self = this.#term(object);
    const { all } = this.#arguments(name, method.parameters, call);
    return applied(method, [self, ...all.map(({ term }) => term)]);
  }

  #arguments(name: string, parameters: readonly string[], call: Call): Arguments {
    return new Arguments(name, parameters, call, (expression) => this.#term(expression));
  }
}

function isName(expression: Expression, name: string): boolean {
  return expression.kind === "name" && expression.name === name;
}

function checkPattern({ term, expression }: Argument): void {
  const pattern = constantOf(term);
  try {
    if (typeof pattern === "string") compilePattern(pattern);
  } catch (error) {
    throw new RuleError(`${messageOf(error).replace(/^t/, "T")}.`, expression);
  }
}
