import type { Field, ValueType } from "../../../extensions-sdk/api/value-type";
import { bytesOf } from "../../util/bytes";
import type { MessageReader } from "../codec";
import { scalarSize, type Layout } from "../packed/layout";
import { Program } from "../packed/program";

export const LAYOUT: Layout = {
  littleEndian: true,
  alignment: 1,
  stringsEndInNul: false,
  emptyStructBytes: 0,
};
export const ABSENT = -1;
const LENGTH_BYTES = 4;

/** Over so many bytes; over a value of varying size; or what begins here. */
type Step = number | MessageReader<number> | "wanted" | "opaque";

/** Whether the snapshot at `start` holds that top-level field. */
export const isEnabled = (view: DataView, start: number, index: number) =>
  (view.getUint8(start + LENGTH_BYTES + (index >> 3)) & (1 << (index % 8))) !== 0;

function refuseLength(): never {
  throw new Error("the snapshot's length does not fit its schema");
}

/**
 * Checks a snapshot's length, and gives where a field starts in it, or ABSENT. The mask seldom
 * changes, so the way is worked out once for each, and a thousand numbers are passed in one step.
 */
export function compileLocator(fields: readonly Field[], wanted: number): MessageReader<number> {
  const known = new Map<ValueType, number | undefined>();
  const passes = fields.map(({ type }) =>
    type.kind === "unknown" ? "opaque" : (fixedSize(type, known) ?? skipperOf(type)),
  );
  const mask = new Uint8Array(Math.ceil(fields.length / 8));
  let steps: Step[] | undefined;

  function plan(view: DataView, start: number): Step[] {
    mask.set(bytesOf(view, start + LENGTH_BYTES, start + LENGTH_BYTES + mask.length));
    const planned: Step[] = [];
    passes.forEach((pass, index) => {
      if (!isEnabled(view, start, index)) return;
      if (index === wanted) planned.push("wanted");
      const last = planned.at(-1);
      if (typeof pass === "number" && typeof last === "number")
        planned[planned.length - 1] = last + pass;
      else planned.push(pass);
    });
    return planned;
  }

  return (view, start, end) => {
    if (end - start < LENGTH_BYTES) refuseLength();
    const maskBytes = view.getUint32(start, true);
    let at = start + LENGTH_BYTES + maskBytes + LENGTH_BYTES;
    if (maskBytes < mask.length || at > end || view.getUint32(at - LENGTH_BYTES, true) !== end - at)
      refuseLength();
    for (let index = 0; index < mask.length; index++)
      if (mask[index] !== view.getUint8(start + LENGTH_BYTES + index)) steps = undefined;

    let found = ABSENT;
    for (const step of (steps ??= plan(view, start))) {
      if (typeof step === "number") at += step;
      else if (step === "wanted") found = at;
      else if (step === "opaque") return found;
      else at = step(view, at, end);
      if (at > end) refuseLength();
    }
    return at === end ? found : refuseLength();
  };
}

function skipperOf(type: ValueType): MessageReader<number> {
  const program = new Program(LAYOUT);
  return program.link(`${program.skip(type)} return at;`);
}

/** None for what takes no bytes either: the skipper limits how many of those there can be. */
function fixedSize(type: ValueType, known: Map<ValueType, number | undefined>): number | undefined {
  if (known.has(type)) return known.get(type);
  const sizeOf = (part: ValueType) => fixedSize(part, known) ?? NaN;
  let size = scalarSize(type);
  if (type.kind === "array") size = sizeOf(type.element) * (type.length ?? NaN);
  if (type.kind === "struct")
    size = type.fields.reduce((sum, field) => sum + sizeOf(field.type), 0);
  known.set(type, size || undefined);
  return known.get(type);
}
