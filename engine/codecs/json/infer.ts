import { isRecord } from "../../util/values";
import { checkDepth } from "../limits";

/** A schema for messages like this one, which leaves room for fields that it lacks. */
export function inferJsonSchema(value: unknown, depth = 0): object {
  checkDepth(depth);
  if (Array.isArray(value)) return { type: "array", items: inferJsonSchema(value[0], depth + 1) };
  if (!isRecord(value)) {
    return value == null ? {} : { type: typeof value === "bigint" ? "integer" : typeof value };
  }
  const properties = Object.entries(value).map(
    ([key, field]) => [key, inferJsonSchema(field, depth + 1)] as const,
  );
  return { type: "object", properties: Object.fromEntries(properties), additionalProperties: true };
}
