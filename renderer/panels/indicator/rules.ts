import * as z from "zod";

import { passesFilter } from "../../../engine/paths/evaluate";

export const OPERATOR_NAMES = {
  "=": "Equal to",
  "!=": "Not equal to",
  "<": "Less than",
  "<=": "At most",
  ">": "Greater than",
  ">=": "At least",
};

export const ruleSchema = z.looseObject({
  operator: z.enum(["=", "!=", "<", "<=", ">", ">="]).catch("="),
  rawValue: z.union([z.string(), z.number(), z.boolean()]).transform(String).catch(""),
  color: z.string().catch("#2fb37c"),
  label: z.string().catch(""),
});
export type Rule = z.infer<typeof ruleSchema>;

/** The rule's text is read as whatever the value is: a boolean, a number or text. */
export function matchesRule({ operator, rawValue }: Rule, value: unknown): boolean {
  if (typeof value !== "string" && rawValue.trim() === "") return false;
  const flag = /^(true|false)$/i.exec(rawValue.trim())?.[0].toLowerCase();
  const wanted = flag && typeof value === "boolean" ? flag === "true" : rawValue;
  return passesFilter(
    { kind: "filter", field: [], operator: operator === "=" ? "==" : operator, value: wanted },
    value,
  );
}
