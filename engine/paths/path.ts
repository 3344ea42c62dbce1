export type Literal = number | bigint | string | boolean;

/** What can stand for a literal until the path is bound. */
export type Operand = Literal | { readonly variable: string } | { readonly enumMember: string };

export const OPERATORS = ["==", "!=", "<=", ">=", "<", ">"] as const;
export type Operator = (typeof OPERATORS)[number];

export interface FieldStep {
  readonly kind: "field";
  readonly name: string;
}

/** Both ends are included, and a negative one counts from the end. `[i]` is `[i:i]`. */
export interface SliceStep<Index = number> {
  readonly kind: "slice";
  readonly first: Index;
  readonly last: Index;
  /** Written without a colon, so it gives a value rather than a list. */
  readonly single: boolean;
}

export interface FilterStep<Value = Literal> {
  readonly kind: "filter";
  readonly field: readonly string[];
  readonly operator: Operator;
  readonly value: Value;
}

export interface FunctionStep<Argument = number> {
  readonly kind: "function";
  readonly name: string;
  readonly argument?: Argument;
}

/** A step that picks parts of a message, and so can be compiled against its bytes. */
export type Selector = FieldStep | SliceStep | FilterStep;
export type Step = Selector | FunctionStep;

export interface MessagePath {
  readonly topic: string;
  readonly steps: readonly (
    FieldStep | SliceStep<Operand> | FilterStep<Operand> | FunctionStep<Operand>
  )[];
}
