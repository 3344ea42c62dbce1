import type { Span } from "../diagnostic";

export type Literal = null | boolean | bigint | number | string;

export interface Keyword extends Span {
  readonly name: string;
  readonly value: Expression;
}

export interface Call extends Span {
  readonly kind: "call";
  readonly callee: Expression;
  readonly positional: readonly Expression[];
  readonly keywords: readonly Keyword[];
}

export interface Attribute extends Span {
  readonly kind: "attribute";
  readonly object: Expression;
  readonly name: string;
}

/** `operator` is a key of `OPERATORS`: lists, indexing and f-strings are operations too. */
export interface Operation extends Span {
  readonly kind: "operation";
  readonly operator: string;
  readonly operands: readonly Expression[];
}

export type Expression =
  | Call
  | Attribute
  | Operation
  | (Span & { readonly kind: "literal"; readonly value: Literal })
  | (Span & { readonly kind: "name"; readonly name: string })
  | (Span & { readonly kind: "and" | "or"; readonly operands: readonly Expression[] });

export function literal({ from, to }: Span, value: Literal): Expression {
  return { kind: "literal", from, to, value };
}

export function operation({ from, to }: Span, operator: string, operands: Expression[]): Operation {
  return { kind: "operation", from, to, operator, operands };
}

export function* descendants(expression: Expression): Generator<Expression> {
  yield expression;
  for (const child of childrenOf(expression)) yield* descendants(child);
}

function childrenOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "attribute") return [expression.object];
  if (expression.kind !== "call") return "operands" in expression ? expression.operands : [];
  const { callee, positional, keywords } = expression;
  return [callee, ...positional, ...keywords.map(({ value }) => value)];
}
