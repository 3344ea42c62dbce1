export type NumberPrimitive =
  | "int8"
  | "uint8"
  | "int16"
  | "uint16"
  | "int32"
  | "uint32"
  | "int64"
  | "uint64"
  | "float32"
  | "float64";

export interface EnumMember {
  readonly name: string;
  readonly value: number | bigint;
}

/** `int64` and `uint64` values are `bigint`s. */
export interface NumberType {
  readonly kind: "number";
  readonly primitive: NumberPrimitive;
  readonly members?: readonly EnumMember[];
}

export interface StringType {
  readonly kind: "string";
  /** A ROS 2 `wstring`. */
  readonly wide?: boolean;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: ValueType;
  /** Set where the schema fixes it. */
  readonly length?: number;
}

export interface Field {
  readonly name: string;
  readonly type: ValueType;
}

export interface StructType {
  readonly kind: "struct";
  /** `time` and `duration` are the `{sec, nsec}` types of every encoding. */
  readonly name: string;
  readonly fields: readonly Field[];
  /** Set where values can have more fields than those listed, as in JSON without a schema. */
  readonly open?: boolean;
}

/** The shape of a decoded value, the same for every encoding. A type can contain itself. */
export type ValueType =
  | NumberType
  | StringType
  | ArrayType
  | StructType
  | { readonly kind: "boolean" }
  | { readonly kind: "unknown" };
