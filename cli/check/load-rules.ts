import { readFile } from "node:fs/promises";

import { diagnoseRule, parseRuleFile, ruleFromExpression, type Rule } from "../../engine/rules";
import { describeFileError } from "../../local/file-errors";

/** An expression has no actions of its own, so its clip is `clipMargin` seconds to each side. */
export function rulesFromExpressions(expressions: readonly string[], clipMargin?: number): Rule[] {
  return expressions.map((expression) => {
    const rule = ruleFromExpression(expression);
    const [mistake] = diagnoseRule(rule);
    if (mistake) {
      const line = mistake.line > 1 ? `line ${mistake.line}, ` : "";
      const where = `${JSON.stringify(expression)}, ${line}column ${mistake.column}`;
      throw new Error(`The rule ${where}: ${mistake.message}`);
    }
    if (clipMargin === undefined) return rule;
    return { ...rule, actions: [`upload(before=${clipMargin} / 60, after=${clipMargin} / 60)`] };
  });
}

export async function rulesFromFile(path: string): Promise<Rule[]> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new Error(`Cannot open ${path}: ${describeFileError(error)}`, { cause: error });
  });
  // PowerShell's `>` writes UTF-16.
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const { rules, diagnostics } = parseRuleFile(new TextDecoder(encoding).decode(bytes));
  const [first, ...others] = diagnostics;
  if (!first) return rules;
  const more = others.length > 0 ? ` (and ${others.length} more)` : "";
  throw new Error(`${path}, line ${first.line}, column ${first.column}: ${first.message}${more}`);
}
