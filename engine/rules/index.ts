export { BUILT_INS, type BuiltIn } from "./compiler/built-ins";
export { diagnoseRule, type RuleDiagnostic } from "./compiler/rules";
export { secondsOf } from "./compiler/variables";
export type { Diagnostic } from "./diagnostic";
export { detailsOf, ruleFromExpression, type Clip, type Hit, type Moment, type Rule } from "./rule";
export { parseRuleFile, type RuleFile } from "./rule-file";
export { parseRuleText } from "./rule-text";
export { RuleRunner } from "./runner";
export { scanRules, type ScanProgress } from "./scan";
