import { diagnoseRule } from "./compiler/rules";
import { diagnosticAt } from "./diagnostic";
import { ruleFromExpression } from "./rule";
import { parseRuleFile, type RuleFile } from "./rule-file";

/** No expression has a colon this early, and every rule file has one. */
const YAML_KEY = /^[\s-]*\w+:(\s|$)/m;

/** Reads a rule file, or else one expression on each line. Gives only the rules that can run. */
export function parseRuleText(text: string): RuleFile {
  if (YAML_KEY.test(text)) {
    const file = parseRuleFile(text);
    return file.diagnostics.length > 0 ? { ...file, rules: [] } : file;
  }
  const file: RuleFile = { rules: [], diagnostics: [] };
  for (const { 0: line, index } of text.matchAll(/(?<=^[ \t]*)[^#\s].*/gm)) {
    const rule = ruleFromExpression(line.trim());
    const [mistake] = diagnoseRule(rule);
    if (!mistake) file.rules.push(rule);
    else
      file.diagnostics.push(
        diagnosticAt(text, { from: index + mistake.from, to: index + mistake.to }, mistake.message),
      );
  }
  return file;
}
