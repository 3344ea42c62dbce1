import { misfit, serializerOf, type Output } from "./serialize";
import type { LoggedType } from "./types";

/** Few enough that V8 optimises the function, and inlines all its getters. */
const FIELDS_PER_FUNCTION = 40;
export const MASK_AT = 4;

export interface SampledField {
  readonly type: LoggedType;
  readonly read: () => unknown;
}

/** Appends the value of each field that the mask in the output names. */
export type Sampler = (output: Output) => void;
type Fail = (index: number, cause: unknown) => never;

let compiled = 0;

/**
 * A loop would call a thousand getters from one place, which V8 cannot inline, and takes several
 * times as long. This gives each its own place. Only numbers of our own become code.
 */
export function compileSampler(fields: readonly SampledField[], fail: Fail): Sampler {
  const parts: Sampler[] = [];
  for (let first = 0; first < fields.length; first += FIELDS_PER_FUNCTION)
    parts.push(compilePart(fields.slice(first, first + FIELDS_PER_FUNCTION), first, fail));
  return (output) => {
    for (const part of parts) part(output);
  };
}

function compilePart(fields: readonly SampledField[], first: number, fail: Fail): Sampler {
  // Doubles are gathered and copied in runs, since a `DataView` is slow until V8 has optimised its caller.
  const doubles = new Float64Array(fields.length);
  const doubleBytes = new Uint8Array(doubles.buffer);
  const flush = (output: Output, count: number) => {
    if (count === 0) return;
    const size = count * doubles.BYTES_PER_ELEMENT;
    const at = output.take(size);
    output.bytes.set(size === doubleBytes.length ? doubleBytes : doubleBytes.subarray(0, size), at);
  };
  const steps = fields.map(({ type }, place) => {
    const index = first + place;
    const write =
      type === "float64"
        ? `if (typeof value !== "number") misfit(value, "float64"); doubles[count++] = value;`
        : `flush(output, count); count = 0; serialize${place}(value, output);`;
    return `if (bytes[${MASK_AT + (index >> 3)}] & ${1 << (index % 8)}) {
      index = ${index}; value = (0, field${place}.read)(); ${write}
    }`;
  });
  // The number makes each text new, since functions of one text share what V8 learns about them.
  const source = `"use strict"; // ${compiled++}
    return (output) => {
      const { bytes } = output;
      let index, value, count = 0;
      try { ${steps.join("\n")} } catch (cause) { fail(index, cause); }
      flush(output, count);
    };`;
  const scope = new Map<string, unknown>(Object.entries({ fail, misfit, doubles, flush }));
  fields.forEach((field, place) =>
    scope.set(`field${place}`, field).set(`serialize${place}`, serializerOf(field.type)),
  );
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see `compileSampler`
  const instantiate = new Function(...scope.keys(), source);
  return (instantiate as (...values: unknown[]) => Sampler)(...scope.values());
}
