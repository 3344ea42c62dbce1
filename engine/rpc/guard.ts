import type * as z from "zod";
// Through `z.core`, every translation of zod's messages would be bundled.
import { toDotPath } from "zod/v4/core";

/** A schema for the arguments of each method, which the compiler holds to the API. */
export type ArgumentSchemas<Api extends Record<keyof Api, (...args: never[]) => unknown>> = {
  readonly [Name in keyof Api]: z.ZodType<Readonly<Parameters<Api[Name]>>>;
};

/** A connection guard that refuses any call whose arguments do not fit. */
export function guardWith(schemas: Readonly<Record<string, z.ZodType<readonly unknown[]>>>) {
  return (method: string, args: unknown[]): unknown[] => {
    const result = schemas[method]?.safeParse(args);
    if (result?.success) return [...result.data];
    const cause = result ? describeIssue(result.error) : "it is not allowed";
    throw new Error(`${method} was refused: ${cause}`);
  };
}

/** As the schema's `parse`, but with an error that a user can read. */
export function parseWith<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value);
  if (!result.success) throw new Error(describeIssue(result.error));
  return result.data;
}

/** The first fault, on one line. */
export function describeIssue({ issues: [issue] }: z.ZodError): string {
  const where = issue?.path.length ? ` at ${toDotPath(issue.path)}` : "";
  return `${issue?.message ?? "Invalid input"}${where}`;
}
