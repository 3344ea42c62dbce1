import type { SyntaxNode } from "@lezer/common";
import { parser } from "@lezer/python";

import { RuleError, type Span } from "../diagnostic";

const LONGEST_TEXT = 10_000;
const DEEPEST_TREE = 200;
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);
const HABITS_OF_OTHER_LANGUAGES: [RegExp, string][] = [
  [/^&&?/, "Write `and`."],
  [/^\|\|?/, "Write `or`."],
  [/^!(?!=)/, "Write `not`."],
  [/^=(?!=)/, "Write == to compare."],
  [/^[‘’“”]/, "Use straight quotes."],
];

/** A node of the Python grammar. */
export interface Node extends Span {
  readonly name: string;
  readonly text: string;
  readonly children: readonly Node[];
}

/** Throws the first syntax error. */
export function parseTree(text: string): Node {
  const whole = { from: 0, to: text.length };
  if (text.length > LONGEST_TEXT) {
    throw new RuleError(`An expression can have at most ${LONGEST_TEXT} characters.`, whole);
  }
  if (/^(\s|#.*$)*$/my.exec(text)?.[0] === text) throw new RuleError("The rule is empty.", whole);

  // In parentheses, an expression can be indented and can run over several lines.
  const tree = parser.parse(`(${text}\n)`);
  const opened: Node[] = [];

  function copy(syntax: SyntaxNode, depth: number, parent?: Node): Node {
    const [from, to] = [syntax.from - 1, syntax.to - 1].map((at) =>
      Math.max(0, Math.min(at, text.length)),
    ) as [number, number];
    const children: Node[] = [];
    const node = { name: syntax.name, from, to, text: text.slice(from, to), children };
    if (depth > DEEPEST_TREE) throw new RuleError("The expression is nested too deeply.", node);
    if (syntax.type.isError) throw syntaxError(text, node, parent, opened.at(-1));
    if (node.text && CLOSERS.has(node.name)) opened.push(node);
    if (node.text && /^[)\]}]$/.test(node.name) && !opened.pop()) throw unexpected(text, from);
    for (let child = syntax.firstChild; child; child = child.nextSibling) {
      if (child.name !== "Comment") children.push(copy(child, depth + 1, node));
    }
    return node;
  }

  const [statement] = copy(tree.topNode, 0).children;
  return statement!.children[0]!;
}

function syntaxError(text: string, at: Span, parent?: Node, opened?: Node): RuleError {
  if (parent?.name.endsWith("String"))
    return new RuleError("The text has no closing quote.", parent);
  const offset = text.slice(at.from).search(/\S/);
  if (offset >= 0) {
    const isDoubled = /^(&&|\|\|)/.test(text.slice(at.from - 1));
    return unexpected(text, isDoubled ? at.from - 1 : at.from + offset);
  }
  return opened
    ? new RuleError(`This ${opened.name} has no closing ${CLOSERS.get(opened.name)!}.`, opened)
    : new RuleError("The expression ends too early.", at);
}

function unexpected(text: string, from: number): RuleError {
  const rest = text.slice(from);
  const [token] = /^(\w+|&&|\|\||.)/su.exec(rest)!;
  const advice = HABITS_OF_OTHER_LANGUAGES.find(([pattern]) => pattern.test(rest))?.[1] ?? "";
  return new RuleError(`Unexpected ${token}. ${advice}`.trim(), { from, to: from + token.length });
}
