import { RuleError } from "../diagnostic";
import { operation, type Expression } from "./expression";
import type { Node } from "./tree";

const LOGICAL = new Set(["and", "or", "not", "in", "is", "CompareOp"]);

export function isLogic(node: Node): boolean {
  const isOperation = node.name === "BinaryExpression" || node.name === "UnaryExpression";
  return isOperation && node.children.some(({ name }) => LOGICAL.has(name));
}

/**
 * The grammar is made for editors: its `not` swallows a following `and`, and its comparisons do not
 * chain. So these operators are laid out in a row and grouped again as Python does.
 */
export function regroupLogic(root: Node, convert: (operand: Node) => Expression): Expression {
  const flatten = (node: Node): Node[] => (isLogic(node) ? node.children.flatMap(flatten) : [node]);
  const row = flatten(root);
  const take = (name: string) => (row[0]?.name === name ? row.shift() : undefined);

  function joined(kind: "and" | "or", operands: Expression[]): Expression {
    const [from, to] = [operands[0]!.from, operands.at(-1)!.to];
    return operands.length === 1 ? operands[0]! : { kind, from, to, operands };
  }

  function series(kind: "and" | "or", next: () => Expression): Expression {
    const operands = [next()];
    while (take(kind)) operands.push(next());
    return joined(kind, operands);
  }

  function negation(): Expression {
    const not = take("not");
    if (!not) return comparison();
    const operand = negation();
    return operation({ from: not.from, to: operand.to }, "not", [operand]);
  }

  function comparison(): Expression {
    const links: Expression[] = [];
    let left = operand();
    for (let operator; (operator = comparator());) {
      const right = operand();
      links.push(operation({ from: left.from, to: right.to }, operator, [left, right]));
      left = right;
    }
    return links.length > 0 ? joined("and", links) : left;
  }

  function comparator(): string | undefined {
    if (take("is")) return take("not") ? "is not" : "is";
    if (take("not")) return take("in") && "not in";
    return (take("in") ?? take("CompareOp"))?.text;
  }

  function operand(): Expression {
    const node = row.shift()!;
    if (node.name === "not") throw new RuleError("Put this `not …` in parentheses.", node);
    return convert(node);
  }

  return series("or", () => series("and", negation));
}
