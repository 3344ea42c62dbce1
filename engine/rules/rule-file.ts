import { isNode, parseAllDocuments, type Document } from "yaml";
import * as z from "zod";

import { messageOf } from "../problem";
import { diagnoseRule } from "./compiler/rules";
import { diagnosticAt, didYouMean, type Diagnostic, type Span } from "./diagnostic";
import type { Rule } from "./rule";

const texts = (what: string) => {
  const error = `must be a list of one or more ${what}`;
  const text = z.string({ error: 'must be text; put it in quotes if it holds ": "' });
  return z.array(text, { error }).min(1, { error });
};
const quota = z.object({ times: z.int().min(0).optional() }).nullish();
const uploadLimit = z.strictObject({ device: quota, global: quota }).nullish();

const RULE = z.strictObject({
  name: z.string().optional(),
  when: texts("expressions"),
  actions: texts("calls of create_moment or upload"),
  each: z.array(z.record(z.string(), z.unknown())).nullish(),
  upload_limit: uploadLimit,
  uploadLimit,
});

/** Exports carry more keys at this level, such as ids, which do no harm. */
const RULE_SET = z.object(
  {
    name: z.string().optional(),
    enabled: z.boolean().default(true),
    version: z.literal("v1", { error: "must be v1; v2 (CEL) is not supported" }).optional(),
    rules: z.array(RULE, { error: "must be a list of rules" }),
  },
  { error: "must have `version: v1` and a list of `rules`" },
);

type Path = readonly PropertyKey[];

export interface RuleFile {
  /** Those of the enabled sets. Run them only where there are no diagnostics. */
  readonly rules: Rule[];
  /** With positions in the file's text. */
  readonly diagnostics: Diagnostic[];
}

/** Reads YAML that holds a rule set, a list of them, or several documents of either. */
export function parseRuleFile(text: string): RuleFile {
  const file: RuleFile = { rules: [], diagnostics: [] };
  const complain = (span: Span, message: string) =>
    file.diagnostics.push(diagnosticAt(text, span, message));

  function readSet(document: Document, content: unknown, at: Path): void {
    const parsed = RULE_SET.safeParse(content);
    for (const issue of parsed.error?.issues ?? []) {
      complain(spanOf(document, [...at, ...issue.path]), describeIssue(issue));
    }
    if (!parsed.data?.enabled) return;
    for (const [position, rule] of rulesOf(parsed.data).entries()) {
      file.rules.push(rule);
      for (const { part, index, from, to, message } of diagnoseRule(rule)) {
        const scalar = spanOf(document, [...at, "rules", position, part, index]);
        const locate = (offset: number) => offsetInFile(text, scalar, rule[part]![index]!, offset);
        complain({ from: locate(from), to: locate(Math.max(from, to - 1)) + 1 }, message);
      }
    }
  }

  for (const document of parseAllDocuments(text, { prettyErrors: false, merge: true })) {
    const [error] = document.errors;
    if (error) {
      complain({ from: error.pos[0], to: error.pos[1] }, `${error.message}.`);
      continue;
    }
    let content: unknown;
    try {
      content = document.toJS();
    } catch (aliasError) {
      complain(spanOf(document, []), `${messageOf(aliasError)}.`);
    }
    if (Array.isArray(content)) content.forEach((set, index) => readSet(document, set, [index]));
    else if (content != null) readSet(document, content, []);
  }
  return file;
}

function rulesOf({ name: setName, rules }: z.infer<typeof RULE_SET>): Rule[] {
  return rules.map(({ name, when, actions, each, ...limits }, index) => {
    const limit = limits.upload_limit ?? limits.uploadLimit;
    const times = [limit?.device?.times, limit?.global?.times].filter((n) => n !== undefined);
    const numbered = setName && rules.length > 1 ? `${setName} #${index + 1}` : setName;
    return {
      name: name ?? numbered ?? when.join(" or "),
      when,
      actions,
      each: each ?? undefined,
      uploadLimit: times.length > 0 ? Math.min(...times) : undefined,
    };
  });
}

function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code === "unrecognized_keys") {
    const key = issue.keys[0]!;
    const known = [...Object.keys(RULE.shape), "device", "global"];
    return `The key ${key} is not known here.${didYouMean(key, known)}`;
  }
  const key = issue.path.findLast((each) => typeof each === "string") ?? "A rule file";
  const subject = typeof issue.path.at(-1) === "number" ? `An entry of ${key}` : key;
  return `${subject}${issue.message.startsWith("must") ? "" : ":"} ${issue.message}.`;
}

/** Of the value at the path or, where that is missing, of what should hold it. */
function spanOf(document: Document, path: Path): Span {
  const node = document.getIn(path, true);
  if (isNode(node) && node.range) return { from: node.range[0], to: node.range[1] };
  return path.length > 0 ? spanOf(document, path.slice(0, -1)) : { from: 0, to: 0 };
}

/** YAML adds quotes, escapes and indentation to a text, but keeps its other characters in order. */
function offsetInFile(file: string, scalar: Span, value: string, offset: number): number {
  let at = /["'|>]/.test(file.charAt(scalar.from)) ? scalar.from : scalar.from - 1;
  for (const character of value
    .slice(0, offset + 1)
    .replace(/\s/g, "")
    .split("")) {
    const next = file.indexOf(character, at + 1);
    if (next < 0 || next >= scalar.to) break;
    at = next;
  }
  return Math.max(at, scalar.from);
}
