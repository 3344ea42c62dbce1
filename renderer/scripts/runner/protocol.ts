import type { TransformSetup } from "../../../engine/derived/derivation";
import type { MessageBatch } from "../../../engine/source/batch";
import type { TransformOutput } from "../../derived/transform-output";
import type { VariableRecord } from "../../sandbox/protocol";

/** The name of a script's code in stack traces. */
export const SCRIPT_URL = "user-script.js";

export interface ScriptExports {
  readonly inputs: readonly string[];
  readonly output: string;
}

/** Served by the worker that runs one script, so nothing that it returns can be trusted. */
export interface RunnerApi {
  ping(): void;
  /** Evaluates the module once to see what it exports. `undefined` where that has failed. */
  load(code: string): ScriptExports | undefined;
  start(instance: number, setup: TransformSetup, variables: VariableRecord): void;
  run(instance: number, batch: MessageBatch): Promise<TransformOutput>;
  stop(instance: number): void;
}

export interface RunnerHost {
  logged(lines: readonly string[]): void;
  failed(message: string, stack: string): void;
}
