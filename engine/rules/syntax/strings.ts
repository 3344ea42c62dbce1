import { RuleError } from "../diagnostic";
import { literal, operation, type Expression } from "./expression";
import type { Node } from "./tree";

const ESCAPE =
  /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(.))/gs;
const SHORT_ESCAPES = new Map(
  Object.entries({
    ...{ "\n": "", "\\": "\\", "'": "'", '"': '"' },
    ...{ a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" },
  }),
);

/** A string, an f-string, or several side by side. */
export function convertString(node: Node, convert: (node: Node) => Expression): Expression {
  const strings = node.name === "ContinuedString" ? node.children : [node];
  const parts = strings.flatMap((string) => partsOf(string, convert));
  return parts.length === 1
    ? { ...parts[0]!, from: node.from, to: node.to }
    : operation(node, "f-string", parts);
}

function partsOf(node: Node, convert: (node: Node) => Expression): Expression[] {
  const [opening, prefix, quote] = /^(\w*)('''|"""|'|")/.exec(node.text)!;
  if (/b/i.test(prefix!)) throw new RuleError("Bytes are not supported; drop the b.", node);
  if (node.text.length < opening.length + quote!.length || !node.text.endsWith(quote!)) {
    throw new RuleError("The text has no closing quote.", node);
  }
  function plain(from: number, to: number): Expression {
    let text = node.text.slice(from - node.from, to - node.from);
    if (node.name === "FormatString") text = text.replace(/([{}])\1/g, "$1");
    return literal({ from, to }, /r/i.test(prefix!) ? text : unescape(text));
  }
  const parts: Expression[] = [];
  let position = node.from + opening.length;
  for (const child of node.children.filter(({ name }) => name === "FormatReplacement")) {
    parts.push(plain(position, child.from), replacement(child, convert));
    position = child.to;
  }
  return [...parts, plain(position, node.to - quote!.length)];
}

function replacement(node: Node, convert: (node: Node) => Expression): Expression {
  let value = convert(node.children[1]!);
  for (const part of node.children.slice(2, -1)) {
    if (part.name === "FormatConversion") {
      value = operation(part, part.text === "!s" ? "f-string" : "repr", [value]);
    } else if (part.name === "FormatSpec" && !part.text.includes("{")) {
      value = operation(part, "format", [value, literal(part, part.text.slice(1))]);
    } else throw new RuleError(`${part.text} is not supported in an f-string.`, part);
  }
  return value;
}

/** As in Python, an unknown escape such as `\d` keeps its backslash. */
function unescape(text: string): string {
  return text.replace(ESCAPE, (whole, octal?: string, hex?: string, short?: string) => {
    if (short) return SHORT_ESCAPES.get(short) ?? whole;
    return String.fromCodePoint(hex ? parseInt(hex.slice(1), 16) : parseInt(octal!, 8));
  });
}
