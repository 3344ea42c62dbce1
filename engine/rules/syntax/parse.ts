import { RuleError } from "../diagnostic";
import { literal, operation, type Call, type Expression, type Keyword } from "./expression";
import { isLogic, regroupLogic } from "./logic";
import { convertString } from "./strings";
import { parseTree, type Node } from "./tree";

const PUNCTUATION = new Set(["(", ")", "[", "]", "{", "}", ","]);
const NO_COMPREHENSIONS = "Comprehensions are not supported. Use map_attr(list, name).";
const UNSUPPORTED: [RegExp, string][] = [
  [/Conditional/, "`if … else` is not supported. Use `and` and `or`."],
  [/Comprehension/, NO_COMPREHENSIONS],
  [/Lambda/, "`lambda` is not supported."],
  [/Dictionary/, "Dictionaries are not supported."],
];

/** Throws a `RuleError` where the text is no expression of the rule language. */
export function parseExpression(text: string): Expression {
  return convert(parseTree(text));
}

function convert(node: Node): Expression {
  if (isLogic(node)) return regroupLogic(node, convert);
  const { from, to, text } = node;
  const [first, second, third] = node.children;
  switch (node.name) {
    case "None":
      return literal(node, null);
    case "Boolean":
      return literal(node, text === "True");
    case "Number":
      return literal(node, parseNumber(node));
    case "String":
    case "FormatString":
    case "ContinuedString":
      return convertString(node, convert);
    case "VariableName":
      return { kind: "name", from, to, name: text };
    case "ParenthesizedExpression":
      return convert(second!);
    case "ArrayExpression":
    case "TupleExpression":
    case "SetExpression":
      return operation(node, "list", itemsOf(node).map(convert));
    case "UnaryExpression":
      return operation(first!, `${first!.text}x`, [convert(second!)]);
    case "BinaryExpression":
      return operation(second!, second!.text, [convert(first!), convert(third!)]);
    case "MemberExpression":
      if (second!.name === "Subscript") return convertSubscript(convert(first!), second!);
      return {
        kind: "attribute",
        from: third!.from,
        to,
        object: convert(first!),
        name: third!.text,
      };
    case "CallExpression":
      return convertCall(node);
    default: {
      const known = UNSUPPORTED.find(([pattern]) => pattern.test(node.name));
      throw new RuleError(known?.[1] ?? `${text} is not supported in a rule.`, node);
    }
  }
}

function itemsOf({ children }: Node): Node[] {
  return children.filter(({ name }) => !PUNCTUATION.has(name));
}

function parseNumber(node: Node): bigint | number {
  const digits = node.text.replaceAll("_", "");
  if (Number.isNaN(Number(digits))) throw new RuleError(`${node.text} is not a real number.`, node);
  return /^(\d+$|0[box])/i.test(digits) ? BigInt(digits) : Number(digits);
}

function convertSubscript(object: Expression, subscript: Node): Expression {
  const [index, extra] = itemsOf(subscript);
  if (extra) throw new RuleError("Give one index at a time, as in [0][1].", extra);
  if (index!.name !== "Slice") return operation(subscript, "index", [object, convert(index!)]);
  const parts = index!.children;
  const colon = parts.findIndex(({ name }) => name === ":");
  if (parts.findLastIndex(({ name }) => name === ":") !== colon) {
    throw new RuleError("A slice cannot have a step.", subscript);
  }
  const end = (part: Node | undefined, fallback: number) =>
    part ? convert(part) : literal(subscript, fallback);
  const ends = [end(parts[colon - 1], 0), end(parts[colon + 1], Number.MAX_SAFE_INTEGER)];
  return operation(subscript, "slice", [object, ...ends]);
}

function convertCall({ from, to, children: [callee, list] }: Node): Call {
  const positional: Expression[] = [];
  const keywords: Keyword[] = [];
  const items = itemsOf(list!);
  const loop = items.find(({ name }) => name === "for");
  if (loop) throw new RuleError(NO_COMPREHENSIONS, loop);
  for (let item; (item = items.shift());) {
    if (items[0]?.text === "=") {
      const [, value] = items.splice(0, 2);
      keywords.push({ from: item.from, to: item.to, name: item.text, value: convert(value!) });
    } else if (keywords.length > 0) {
      throw new RuleError("An argument without a name cannot follow a named one.", item);
    } else positional.push(convert(item));
  }
  return { kind: "call", from, to, callee: convert(callee!), positional, keywords };
}
