import type { NumberPrimitive, ValueType } from "../../../extensions-sdk/api/value-type";
import { encodeText, viewOf } from "../../util/bytes";
import { getField, type List } from "../../util/values";

type Put = (view: DataView, at: number, value: never) => void;

const NUMBERS: Record<NumberPrimitive, readonly [size: number, put: Put]> = {
  int8: [1, (view, at, value) => view.setInt8(at, value)],
  uint8: [1, (view, at, value) => view.setUint8(at, value)],
  int16: [2, (view, at, value) => view.setInt16(at, value, true)],
  uint16: [2, (view, at, value) => view.setUint16(at, value, true)],
  int32: [4, (view, at, value) => view.setInt32(at, value, true)],
  uint32: [4, (view, at, value) => view.setUint32(at, value, true)],
  int64: [8, (view, at, value) => view.setBigInt64(at, value, true)],
  uint64: [8, (view, at, value) => view.setBigUint64(at, value, true)],
  float32: [4, (view, at, value) => view.setFloat32(at, value, true)],
  float64: [8, (view, at, value) => view.setFloat64(at, value, true)],
};
const LITTLE_ENDIAN_CDR = Uint8Array.of(0, 1, 0, 0);

/** Writes a conformed value from the same type that the decoders are compiled from. */
export function encodePacked(message: unknown, root: ValueType, format: "ros1" | "cdr") {
  const isCdr = format === "cdr";
  let bytes = new Uint8Array(256);
  let length = 0;

  /** Gives where the new bytes start. */
  function extend(size: number): number {
    if (length + size > bytes.length) {
      const larger = new Uint8Array((length + size) * 2);
      larger.set(bytes);
      bytes = larger;
    }
    return (length += size) - size;
  }

  function putBytes(data: Uint8Array): void {
    const at = extend(data.length);
    bytes.set(data, at);
  }

  function putNumber(primitive: NumberPrimitive, value: unknown): void {
    const [size, put] = NUMBERS[primitive];
    if (isCdr) extend((LITTLE_ENDIAN_CDR.length - length) & (size - 1));
    const at = extend(size);
    put(viewOf(bytes), at, value as never);
  }

  function putValue(value: unknown, type: ValueType): void {
    if (type.kind === "number") putNumber(type.primitive, value);
    else if (type.kind === "boolean") putNumber("uint8", Number(value));
    else if (type.kind === "string" && !type.wide) {
      const text = encodeText(`${value as string}${isCdr ? "\0" : ""}`);
      putNumber("uint32", text.length);
      putBytes(text);
    } else if (type.kind === "array") {
      if (type.length === undefined) putNumber("uint32", (value as List).length);
      if (value instanceof Uint8Array) putBytes(value);
      else for (const item of value as List) putValue(item, type.element);
    } else if (type.kind === "struct") {
      if (isCdr && type.fields.length === 0) putNumber("uint8", 0);
      for (const field of type.fields) putValue(getField(value, field.name), field.type);
    } else throw new Error("wide strings and unions cannot be written");
  }

  if (isCdr) putBytes(LITTLE_ENDIAN_CDR);
  putValue(message, root);
  return bytes.slice(0, length);
}
