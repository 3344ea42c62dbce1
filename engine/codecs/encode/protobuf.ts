import protobuf from "protobufjs";
import "protobufjs/ext/descriptor.js";

import type { Schema } from "../../source/source";
import { getField, isRecord } from "../../util/values";

const TIMES = /^\.google\.protobuf\.(?:Timestamp|Duration)$/;

export function protobufEncoder({ name, data }: Schema): (message: unknown) => Uint8Array {
  const root = protobuf.Root.fromDescriptor(data, { keepCase: true });
  root.resolveAll();
  const type = root.lookupType(name);
  return (message) => type.encode(type.fromObject(toLibrary(message, type) as object)).finish();
}

/** From the shape that our decoder gives to the one that protobufjs takes. */
function toLibrary(value: unknown, type: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (Array.isArray(value)) return value.map((item) => toLibrary(item, type));
  if (!(type instanceof protobuf.Type) || !isRecord(value)) return value;
  if (TIMES.test(type.fullName))
    return { seconds: toLibrary(value.sec, undefined), nanos: value.nsec };
  const fields = type.fieldsArray.map(({ name, map, resolvedType }) => {
    const field = getField(value, name);
    if (!map || !Array.isArray(field)) return [name, toLibrary(field, resolvedType)];
    const entries = (field as { key: string; value: unknown }[]).map((entry) => [
      entry.key,
      toLibrary(entry.value, resolvedType),
    ]);
    return [name, Object.fromEntries(entries) as unknown];
  });
  return Object.fromEntries(fields);
}
