import type { NumberPrimitive, ValueType } from "../../../extensions-sdk/api/value-type";
import { bytesOf, decodeText } from "../../util/bytes";
import { WIRE, type Wire } from "./wire";

export interface Scalar {
  readonly type: ValueType;
  readonly wireType: number;
  readonly zero: unknown;
  read(wire: Wire): unknown;
}

function number(primitive: NumberPrimitive, wireType: number, read: Scalar["read"]): Scalar {
  const zero = primitive.endsWith("int64") ? 0n : 0;
  return { type: { kind: "number", primitive }, wireType, zero, read };
}

const { varint, fixed32, fixed64, sized } = WIRE;

export const SCALARS = {
  double: number("float64", fixed64, (wire) => wire.view.getFloat64(wire.take(8), true)),
  float: number("float32", fixed32, (wire) => wire.view.getFloat32(wire.take(4), true)),
  int32: number("int32", varint, (wire) => wire.varint() | 0),
  uint32: number("uint32", varint, (wire) => wire.varint()),
  int64: number("int64", varint, (wire) => BigInt.asIntN(64, wire.varint64())),
  uint64: number("uint64", varint, (wire) => wire.varint64()),
  fixed32: number("uint32", fixed32, (wire) => wire.view.getUint32(wire.take(4), true)),
  sfixed32: number("int32", fixed32, (wire) => wire.view.getInt32(wire.take(4), true)),
  fixed64: number("uint64", fixed64, (wire) => wire.view.getBigUint64(wire.take(8), true)),
  sfixed64: number("int64", fixed64, (wire) => wire.view.getBigInt64(wire.take(8), true)),
  sint32: number("int32", varint, (wire) => {
    const zigzag = wire.varint();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }),
  sint64: number("int64", varint, (wire) => {
    const zigzag = wire.varint64();
    return (zigzag >> 1n) ^ -(zigzag & 1n);
  }),
  /** The seconds of a Timestamp or Duration, which panels take as a plain number. */
  seconds: number("float64", varint, (wire) => wire.varintAsDouble()),
  bool: {
    type: { kind: "boolean" },
    wireType: varint,
    zero: false,
    read: (wire) => wire.varintAsDouble() !== 0,
  },
  string: {
    type: { kind: "string" },
    wireType: sized,
    zero: "",
    read: (wire) => decodeText(wire.view, wire.take(wire.varint()), wire.at),
  },
  bytes: {
    type: { kind: "array", element: { kind: "number", primitive: "uint8" } },
    wireType: sized,
    zero: new Uint8Array(),
    read: (wire) => bytesOf(wire.view, wire.take(wire.varint()), wire.at),
  },
} satisfies Record<string, Scalar>;
