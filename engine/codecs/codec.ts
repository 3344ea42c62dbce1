import type { ValueType } from "../../extensions-sdk/api/value-type";
import { chainSteps, type Emit } from "../paths/evaluate";
import type { Selector, Step } from "../paths/path";
import type { Schema } from "../source/source";
import { viewOf } from "../util/bytes";

/** Reads the message at `start..end` of a view that holds many. Throws where it is malformed. */
export type MessageReader<Result> = (view: DataView, start: number, end: number) => Result;

export interface Codec {
  readonly type: ValueType;
  /** Typed arrays in the result may share the view's memory. */
  readonly decode: MessageReader<unknown>;
  /** Compiles a reader that emits what the selectors pick, and builds nothing else. */
  compileExtractor?(selectors: readonly Selector[], emit: Emit): MessageReader<void>;
  /** Where a writer can switch fields off: tells whether a well-formed message has this one off. */
  compileIsDisabled?(field: string): MessageReader<boolean>;
}

/** Throws where it cannot use the schema. `warn` is for messages that decode but look wrong. */
export type CreateCodec = (schema: Schema | undefined, warn: (message: string) => void) => Codec;

export function requireSchema(schema: Schema | undefined, ...encodings: string[]): Schema {
  if (!schema?.encoding) {
    throw new Error(`the recording has no definition for ${schema?.name || "its type"}`);
  }
  if (!encodings.includes(schema.encoding)) {
    throw new Error(`the schema encoding "${schema.encoding}" is not supported`);
  }
  return schema;
}

export function decodeBytes(codec: Codec, bytes: Uint8Array): unknown {
  return codec.decode(viewOf(bytes), 0, bytes.length);
}

/** The quickest way that the codec has to the values of a path, bound to the codec's type. */
export function extractorFor(
  codec: Codec,
  steps: readonly Step[],
  emit: Emit,
): MessageReader<void> {
  if (!codec.compileExtractor) {
    const evaluate = chainSteps(steps, emit);
    return (view, start, end) => evaluate(codec.decode(view, start, end));
  }
  const selectors: Selector[] = [];
  for (const step of steps) {
    if (step.kind === "function") break;
    selectors.push(step);
  }
  return codec.compileExtractor(selectors, chainSteps(steps.slice(selectors.length), emit));
}
