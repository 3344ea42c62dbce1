// Reads and changes a panel's state as it is saved, which can have any shape.

import { getField, recordOf } from "../../../engine/util/values";

export const getIn = (saved: unknown, ...path: string[]) => path.reduce(getField, saved);

export const isSwitchedOn = (saved: unknown) => getField(saved, "visible") === true;

/** The one top-level key that changes when a nested value is set. All beside it is kept. */
export function changeAt(
  saved: unknown,
  [key = "", ...rest]: readonly string[],
  value: unknown,
): Record<string, unknown> {
  const inner = getField(saved, key);
  return {
    [key]: rest.length > 0 ? { ...recordOf(inner), ...changeAt(inner, rest, value) } : value,
  };
}
