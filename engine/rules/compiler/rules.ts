import { diagnosticAt, RuleError, type Diagnostic } from "../diagnostic";
import type { Rule } from "../rule";
import type { Expression } from "../syntax/expression";
import { parseExpression } from "../syntax/parse";
import type { FieldPath, Scope, Term } from "../term";
import { fromDecoded } from "../values/value";
import { compileAction, type Action } from "./actions";
import { Compiler } from "./compiler";
import type { InternPath } from "./variables";

/** A rule with one of its `each` entries. */
export interface CompiledRule {
  readonly given: Scope;
  readonly conditions: readonly Term[];
  readonly actions: readonly Action[];
  /** The topics and fields that its text names. */
  readonly topics: ReadonlySet<string>;
  readonly fields: ReadonlySet<FieldPath>;
}

/** Its positions are within `rule[part][index]`. */
export interface RuleDiagnostic extends Diagnostic {
  readonly part: "when" | "actions";
  readonly index: number;
}

export function pathInterner(): InternPath {
  const paths = new Map<string, FieldPath>();
  return (keys) => {
    const text = JSON.stringify(keys);
    if (!paths.has(text)) paths.set(text, { slot: paths.size, keys });
    return paths.get(text)!;
  };
}

/** The instances are of use only where there are no diagnostics. */
export function compileRule(
  rule: Rule,
  intern: InternPath,
): { instances: CompiledRule[]; diagnostics: RuleDiagnostic[] } {
  const diagnostics = new Map<string, RuleDiagnostic>();

  function compileAll<Result>(part: "when" | "actions", compile: (parsed: Expression) => Result) {
    return (rule[part] ?? []).flatMap((text, index) => {
      try {
        return [compile(parseExpression(text))];
      } catch (error) {
        if (!(error instanceof RuleError)) throw error;
        const diagnostic = diagnosticAt(text, error.span, error.message);
        diagnostics.set(`${part} ${index}`, { ...diagnostic, part, index });
        return [];
      }
    });
  }

  const instances = (rule.each?.length ? rule.each : [{}]).map((entry): CompiledRule => {
    const given = new Map(Object.entries(entry).map(([key, value]) => [key, fromDecoded(value)]));
    const compiler = new Compiler(intern, given);
    const conditions = compileAll("when", (parsed) => compiler.compile(parsed));
    const actions = compileAll("actions", (parsed) => compileAction(parsed, compiler));
    return { given, conditions, actions, topics: compiler.topics, fields: compiler.fields };
  });
  return { instances, diagnostics: [...diagnostics.values()] };
}

/** The first mistake in each of the rule's expressions, found without running it. */
export function diagnoseRule(rule: Rule): RuleDiagnostic[] {
  return compileRule(rule, pathInterner()).diagnostics;
}
