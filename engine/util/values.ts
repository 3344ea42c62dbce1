export type List = ArrayLike<unknown> & Iterable<unknown>;

/** Decoders give arrays of numbers as typed arrays, and all others as plain ones. */
export function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value);
}

export const recordOf = (value: unknown) => (isRecord(value) ? value : {});

/** Never reaches the prototype, whatever the name. */
export function getField(value: unknown, name: string): unknown {
  return isRecord(value) && Object.hasOwn(value, name) ? value[name] : undefined;
}

/** Never sets the prototype, whatever the name. */
export function setField(record: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== "__proto__") record[name] = value;
  else {
    const writable = { enumerable: true, writable: true, configurable: true };
    Object.defineProperty(record, name, { value, ...writable });
  }
}
