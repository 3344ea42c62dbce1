import type { NumberPrimitive, StructType } from "../../extensions-sdk/api/value-type";

export function timeType(
  name: "time" | "duration",
  sec: NumberPrimitive,
  nsec: NumberPrimitive,
): StructType {
  const fields = Object.entries({ sec, nsec }).map(([field, primitive]) => ({
    name: field,
    type: { kind: "number", primitive } as const,
  }));
  return { kind: "struct", name, fields };
}
