import type { StructType, ValueType } from "../extensions-sdk/api";

export const UNKNOWN: ValueType = { kind: "unknown" };
export const FLOAT64: ValueType = { kind: "number", primitive: "float64" };

export const isTimeType = ({ name }: StructType) => name === "time" || name === "duration";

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

/** A type as a schema would write it. */
export function typeName(type: ValueType): string {
  if (type.kind === "array") return `${typeName(type.element)}[${type.length ?? ""}]`;
  if (type.kind === "number") return type.primitive;
  if (type.kind === "struct") return type.name || "object";
  return type.kind === "boolean" ? "bool" : type.kind;
}
