import type { ValueType } from "../../extensions-sdk/api/value-type";

/** Whether `root`, or any type within it, matches. */
export function containsType(root: ValueType, matches: (type: ValueType) => boolean): boolean {
  const reached = new Set([root]);
  for (const type of reached) {
    if (matches(type)) return true;
    if (type.kind === "array") reached.add(type.element);
    if (type.kind === "struct") for (const field of type.fields) reached.add(field.type);
  }
  return false;
}
