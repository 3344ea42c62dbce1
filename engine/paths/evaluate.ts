import { getField, isList } from "../util/values";
import { FUNCTIONS } from "./functions";
import type { FilterStep, Literal, SliceStep, Step } from "./path";

export type Emit = (value: unknown) => void;

/** A function that takes a decoded value and calls `emit` with everything the steps make of it. */
export function chainSteps(steps: readonly Step[], emit: Emit): Emit {
  return steps.reduceRight((next, step) => applyStep(step, next), emit);
}

export function evaluatePath(steps: readonly Step[], message: unknown): unknown[] {
  const values: unknown[] = [];
  chainSteps(steps, (value) => values.push(value))(message);
  return values;
}

/** The indexes that a slice covers in a list of that length; none where `first > last`. */
export function sliceBounds({ first, last }: SliceStep, length: number): [number, number] {
  return [
    Math.max(0, first < 0 ? length + first : first),
    Math.min(length - 1, last < 0 ? length + last : last),
  ];
}

export function passesFilter({ operator, value }: FilterStep, field: unknown): boolean {
  const order = compare(field, value);
  if (order === undefined) return false;
  switch (operator) {
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
  }
}

/** Exact across numbers, 64-bit integers and digits in text. NaN where the two have no order. */
function compare(field: unknown, value: Literal): number | undefined {
  if (field === undefined || typeof field === "object") return undefined;
  const known = field as Literal;
  if (known < value) return -1;
  if (known > value) return 1;
  return known <= value ? 0 : NaN;
}

function applyStep(step: Step, next: Emit): Emit {
  const pass: Emit = (value) => {
    if (value !== undefined) next(value);
  };
  switch (step.kind) {
    case "field":
      return (value) => pass(getField(value, step.name));
    case "slice":
      return (value) => {
        if (!isList(value)) return;
        const [first, last] = sliceBounds(step, value.length);
        for (let index = first; index <= last; index++) pass(value[index]);
      };
    case "filter":
      return (value) => {
        if (passesFilter(step, step.field.reduce(getField, value))) next(value);
      };
    case "function": {
      const definition = FUNCTIONS.get(step.name);
      if (!definition) throw new Error(`@${step.name} needs a series, so it works only in a plot`);
      return (value) => pass(definition.apply(value, step.argument ?? NaN));
    }
  }
}
