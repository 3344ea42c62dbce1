import { detailsOf, type Rule } from "../../engine/rules";
import { printable } from "../terminal";
import { counted, dateOf } from "./lines";
import type { Findings } from "./task";

const LISTED_HITS = 100;

/** One input's results: a test case for each rule, which fails where the rule has hits. */
export class Suite {
  readonly #input: string;
  readonly #cases: { name: string; count: number; listed: string[] }[];
  readonly #problems: string[] = [];
  #failure: string | undefined;

  constructor(input: string, rules: readonly Rule[]) {
    this.#input = input;
    this.#cases = rules.map(({ name }) => ({ name, count: 0, listed: [] }));
  }

  add({ hits = [], problems = [], failure }: Findings): void {
    for (const hit of hits) {
      const testCase = this.#cases[hit.rule]!;
      if (++testCase.count > LISTED_HITS) continue;
      testCase.listed.push(`${dateOf(hit)}  ${hit.topic}  ${detailsOf(hit)}`.trimEnd());
    }
    this.#problems.push(...problems.map(({ severity, message }) => `${severity}: ${message}`));
    this.#failure ??= failure;
  }

  toXml(): string {
    const input = escape(this.#input);
    const failures = this.#cases.filter(({ count }) => count > 0).length;
    const errors = this.#failure === undefined ? 0 : this.#cases.length - failures;
    const cases = this.#cases.map(({ name, count, listed }) => {
      const opening = `    <testcase classname="${input}" name="${escape(name)}"`;
      const more = count > listed.length ? [`and ${count - listed.length} more`] : [];
      const outcome =
        count > 0
          ? `<failure message="${counted(count, "hit")}">${lines([...listed, ...more])}</failure>`
          : this.#failure && `<error message="${escape(this.#failure)}"/>`;
      return outcome ? `${opening}>${outcome}</testcase>` : `${opening}/>`;
    });
    return [
      `  <testsuite name="${input}" tests="${cases.length}" failures="${failures}" errors="${errors}">`,
      ...cases,
      ...(this.#problems.length > 0
        ? [`    <system-err>${lines(this.#problems)}</system-err>`]
        : []),
      "  </testsuite>\n",
    ].join("\n");
  }
}

export const JUNIT_START =
  '<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="sightline check">\n';
export const JUNIT_END = "</testsuites>\n";

function lines(texts: readonly string[]): string {
  return texts.map(escape).join("\n");
}

/** XML cannot hold control codes or non-characters at all, not even escaped. */
function escape(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
