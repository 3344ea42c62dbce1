import type { FieldChain } from "../../../engine/derived/derivation";
import type { ValueType } from "../../../extensions-sdk/api";
import type { TypedTopic } from "../declarations";

/** Something wrong with a script. Only an error keeps it from running. */
export interface ScriptProblem {
  readonly severity: "error" | "warning";
  readonly message: string;
  /** In the TypeScript source, from 1. */
  readonly line?: number;
}

export interface Compiled {
  /** CommonJS. */
  readonly code: string;
  readonly sourceMap: string;
  readonly errors: readonly ScriptProblem[];
  /** The name of a known message type that the function returns. */
  readonly schemaName?: string;
  readonly type: ValueType;
  readonly usesVariables: boolean;
  readonly reads?: readonly FieldChain[];
}

export interface CompilerApi {
  compile(source: string, topics: readonly TypedTopic[]): Promise<Compiled>;
  /** Apart from `compile`, since it takes longer and nothing has to wait for it. */
  checkTypes(source: string, topics: readonly TypedTopic[]): Promise<ScriptProblem[]>;
}
