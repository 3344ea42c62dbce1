import { inspect } from "node:util";

import { NUMBERS } from "../../engine/codecs/packed/layout";
import { isList } from "../../engine/util/values";
import { isArray, typeText, type ArrayOf, type BasicType, type LoggedType } from "./types";

/** The bytes of the snapshot that is being taken. It grows as needed, and is used again. */
export class Output {
  bytes = new Uint8Array(1024);
  view = new DataView(this.bytes.buffer);
  at = 0;

  /** Makes room after `at`. `bytes` and `view` may be new afterwards. */
  reserve(size: number): void {
    if (this.at + size <= this.bytes.length) return;
    const larger = new Uint8Array((this.at + size) * 2);
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** Reserves room and moves past it. Gives where it starts. */
  take(size: number): number {
    this.reserve(size);
    return (this.at += size) - size;
  }
}

/** Throws where the value is not of its type, since a silently wrapped number would mislead. */
export type Serialize = (value: unknown, to: Output) => void;

export function misfit(value: unknown, type: LoggedType): never {
  const shown = inspect(value, { depth: 0, maxArrayLength: 3, breakLength: Infinity });
  throw new TypeError(`${shown} does not fit ${typeText(type)}`);
}

function basic<Value>(
  type: BasicType,
  fits: (value: unknown) => value is Value,
  put: (view: DataView, at: number, value: Value) => void,
): Serialize {
  const size = type === "bool" || type === "char" ? 1 : NUMBERS[type].size;
  return (value, to) => {
    if (!fits(value)) misfit(value, type);
    const at = to.take(size);
    put(to.view, at, value);
  };
}

const isNumber = (value: unknown) => typeof value === "number";
const isBoolean = (value: unknown) => typeof value === "boolean";
const within =
  (least: number, beyond: number) =>
  (value: unknown): value is number =>
    Number.isInteger(value) && (value as number) >= least && (value as number) < beyond;
const signed = (bits: number) => within(-(2 ** (bits - 1)), 2 ** (bits - 1));
const unsigned = (bits: number) => within(0, 2 ** bits);
const isInt64 = (value: unknown): value is bigint =>
  typeof value === "bigint" && BigInt.asIntN(64, value) === value;
const isUint64 = (value: unknown): value is bigint =>
  typeof value === "bigint" && BigInt.asUintN(64, value) === value;

const BASICS: Record<BasicType, Serialize> = {
  bool: basic("bool", isBoolean, (view, at, it) => view.setUint8(at, Number(it))),
  char: basic("char", unsigned(8), (view, at, it) => view.setUint8(at, it)),
  int8: basic("int8", signed(8), (view, at, it) => view.setInt8(at, it)),
  uint8: basic("uint8", unsigned(8), (view, at, it) => view.setUint8(at, it)),
  int16: basic("int16", signed(16), (view, at, it) => view.setInt16(at, it, true)),
  uint16: basic("uint16", unsigned(16), (view, at, it) => view.setUint16(at, it, true)),
  int32: basic("int32", signed(32), (view, at, it) => view.setInt32(at, it, true)),
  uint32: basic("uint32", unsigned(32), (view, at, it) => view.setUint32(at, it, true)),
  int64: basic("int64", isInt64, (view, at, it) => view.setBigInt64(at, it, true)),
  uint64: basic("uint64", isUint64, (view, at, it) => view.setBigUint64(at, it, true)),
  float32: basic("float32", isNumber, (view, at, it) => view.setFloat32(at, it, true)),
  float64: basic("float64", isNumber, (view, at, it) => view.setFloat64(at, it, true)),
};

export function serializerOf(type: LoggedType): Serialize {
  if (typeof type === "string") return BASICS[type];
  if (isArray(type)) return arraySerializer(type);
  const members = Object.entries(type.members).map(([name, of]) => ({
    name,
    serialize: serializerOf(of),
  }));
  return (value, to) => {
    if (typeof value !== "object" || value === null) misfit(value, type);
    for (const { name, serialize } of members) {
      try {
        serialize((value as Record<string, unknown>)[name], to);
      } catch (error) {
        throw new TypeError(`in ${name}, ${(error as Error).message}`, { cause: error });
      }
    }
  };
}

function arraySerializer(type: ArrayOf): Serialize {
  const { element, length } = type;
  const serialize = serializerOf(element);
  const isNumeric = typeof element === "string" && element !== "bool" && element !== "char";
  const TypedArray = isNumeric ? globalThis[`${NUMBERS[element].name}Array`] : undefined;
  return (value, to) => {
    if (!isList(value) || value.length !== (length ?? value.length)) misfit(value, type);
    if (length === undefined) BASICS.uint32(value.length, to);
    if (TypedArray && value instanceof TypedArray) {
      const at = to.take(value.byteLength);
      to.bytes.set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), at);
    } else for (let index = 0; index < value.length; index++) serialize(value[index], to);
  };
}
