import type { NumberPrimitive, ValueType } from "../../../extensions-sdk/api/value-type";

/** How an encoding lays fields one after another. Arrays and strings have a 32-bit count first. */
export interface Layout {
  readonly littleEndian: boolean;
  /** A number starts at a multiple of its size, or of this if it is less. 1 means no padding. */
  readonly alignment: 1 | 4 | 8;
  readonly stringsEndInNul: boolean;
  readonly emptyStructBytes: 0 | 1;
  /** What starts with its size in bytes, in XCDR2. `lists` are those of strings and structs. */
  readonly sized?: { readonly lists: boolean; readonly structs: boolean };
  /** How a `wstring` is stored; the first of `WIDE_TEXTS` by default. */
  readonly wideText?: WideText;
}

export const ROS1_LAYOUT: Layout = {
  littleEndian: true,
  alignment: 1,
  stringsEndInNul: false,
  emptyStructBytes: 0,
};

export interface WideText {
  /** The bytes of each UTF-16 code unit. */
  readonly unitBytes: 2 | 4;
  /** The bytes that each one of the leading count stands for. */
  readonly countBytes: 1 | 2 | 4;
}

/** As ROS 2 writes it on Fast DDS; then UTF-16 counted in units, and in bytes as XTypes 1.2 has it. */
export const WIDE_TEXTS: readonly WideText[] = [
  { unitBytes: 4, countBytes: 4 },
  { unitBytes: 2, countBytes: 2 },
  { unitBytes: 2, countBytes: 1 },
];

export const NUMBERS = {
  int8: { size: 1, name: "Int8" },
  uint8: { size: 1, name: "Uint8" },
  int16: { size: 2, name: "Int16" },
  uint16: { size: 2, name: "Uint16" },
  int32: { size: 4, name: "Int32" },
  uint32: { size: 4, name: "Uint32" },
  int64: { size: 8, name: "BigInt64" },
  uint64: { size: 8, name: "BigUint64" },
  float32: { size: 4, name: "Float32" },
  float64: { size: 8, name: "Float64" },
} as const satisfies Record<NumberPrimitive, { size: number; name: string }>;

export function scalarSize(type: ValueType): number | undefined {
  if (type.kind === "number") return NUMBERS[type.primitive].size;
  return type.kind === "boolean" ? 1 : undefined;
}
