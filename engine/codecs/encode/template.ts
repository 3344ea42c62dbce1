import type { ValueType } from "../../../extensions-sdk/api/value-type";

/** A message for the user to fill in: zeros, and one element in each list of messages. */
export function templateOf(type: ValueType, enclosing: readonly ValueType[] = []): unknown {
  if (type.kind === "unknown" || enclosing.includes(type)) return {};
  if (type.kind === "array") {
    const { element, length = element.kind === "struct" && !enclosing.includes(element) ? 1 : 0 } =
      type;
    return Array.from({ length }, () => templateOf(element, enclosing));
  }
  if (type.kind !== "struct") return { number: 0, string: "", boolean: false }[type.kind];
  return Object.fromEntries(
    type.fields.map((field) => [field.name, templateOf(field.type, [...enclosing, type])]),
  );
}
