import type { NumberType, StructType, ValueType } from "../../../extensions-sdk/api/value-type";
import { fromBase64 } from "../../util/bytes";
import { getField, isList, isRecord, setField } from "../../util/values";
import { isTimeType } from "../../value-type";

const NON_FINITE = new Set<unknown>(["NaN", "Infinity", "-Infinity"]);
/** How ROS 1 and ROS 2 name the parts of a time. */
const TIME_ALIASES = new Map([
  ["sec", ["secs"]],
  ["nsec", ["nanosec", "nsecs"]],
]);

const isBytesType = (type: ValueType) =>
  type.kind === "array" && type.element.kind === "number" && type.element.primitive === "uint8";

/**
 * The value as the type has it, with what is left out as zero. Throws, naming the field, where it
 * does not fit. `strict` also refuses fields that the type lacks, which in typed text are slips.
 */
export function conform(value: unknown, type: ValueType, strict = false): unknown {
  const enclosing = new Set<StructType>();

  function fit(value: unknown, type: ValueType, path: string): unknown {
    const refuse = (expected: string) => new Error(`${path || "The message"} must be ${expected}`);
    switch (type.kind) {
      case "unknown":
        return value;
      case "boolean":
        if (value == null || typeof value === "boolean") return value ?? false;
        throw refuse("true or false");
      case "string":
        if (value == null || typeof value === "string") return value ?? "";
        throw refuse("a string");
      case "number":
        return fitNumber(value ?? 0, type, refuse);
      case "array": {
        const list =
          typeof value === "string" && isBytesType(type)
            ? fromBase64(value)
            : (value ?? Array.from({ length: type.length ?? 0 }));
        if (!isList(list)) throw refuse("an array");
        if (list.length !== (type.length ?? list.length)) throw refuse(`${type.length!} long`);
        if (list instanceof Uint8Array && isBytesType(type)) return list;
        const items = Array.from(list, (item, at) => fit(item, type.element, `${path}[${at}]`));
        return isBytesType(type) ? Uint8Array.from(items as number[]) : items;
      }
      case "struct":
        if (value != null && !isRecord(value)) throw refuse("an object");
        // A type that contains itself has no finite zero.
        return value == null && enclosing.has(type) ? undefined : fitStruct(value, type, path);
    }
  }

  function fitStruct(value: unknown, type: StructType, path: string): unknown {
    const pathOf = (name: string) => (path ? `${path}.${name}` : name);
    const unused = new Set(Object.keys(value ?? {}));
    const result: Record<string, unknown> = type.open ? { ...(value as object) } : {};
    enclosing.add(type);
    for (const { name, type: fieldType } of type.fields) {
      const aliases = (isTimeType(type) && TIME_ALIASES.get(name)) || [];
      const key = [name, ...aliases].find((each) => unused.delete(each)) ?? name;
      setField(result, name, fit(getField(value, key), fieldType, pathOf(name)));
    }
    enclosing.delete(type);
    const [stray] = unused;
    if (strict && !type.open && stray !== undefined)
      throw new Error(`${pathOf(stray)} is not a field of ${type.name || "this type"}`);
    return result;
  }

  return fit(value, type, "");
}

function fitNumber(
  value: unknown,
  { primitive }: NumberType,
  refuse: (expected: string) => Error,
): number | bigint {
  if (primitive.startsWith("float")) {
    if (typeof value === "number" || typeof value === "bigint" || NON_FINITE.has(value))
      return Number(value);
    throw refuse("a number");
  }
  const bits = BigInt(primitive.replace(/\D+/, ""));
  const least = primitive.startsWith("u") ? 0n : -(1n << (bits - 1n));
  const greatest = least + (1n << bits) - 1n;
  // JSON carries 64-bit integers as strings.
  const isDigits = bits === 64n && typeof value === "string" && /^-?\d+$/.test(value);
  if (isDigits || typeof value === "bigint" || Number.isInteger(value)) {
    const whole = BigInt(value as string | bigint | number);
    if (whole >= least && whole <= greatest) return bits === 64n ? whole : Number(whole);
  }
  throw refuse(`a whole number from ${String(least)} to ${String(greatest)}`);
}
