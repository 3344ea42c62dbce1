// Records of numbers at fixed offsets: the points of a cloud, or the cells of a grid.
import { bytesOf, viewOf } from "../../../../engine/util/bytes";
import { get, list, number, text } from "./fields";

export const TYPE_SIZES = {
  Uint8: 1,
  Int8: 1,
  Uint16: 2,
  Int16: 2,
  Uint32: 4,
  Int32: 4,
  Float32: 4,
  Float64: 8,
};
export type NumberType = keyof typeof TYPE_SIZES;

/** Both count from 1, but ROS puts the signed types first. */
const FOXGLOVE_TYPES = Object.keys(TYPE_SIZES) as NumberType[];
const ROS_TYPES: NumberType[] = [
  "Int8",
  "Uint8",
  "Int16",
  "Uint16",
  "Int32",
  "Uint32",
  "Float32",
  "Float64",
];

export interface Field {
  readonly name: string;
  readonly offset: number;
  readonly type: NumberType;
}

export interface Packed {
  readonly data: Uint8Array;
  readonly stride: number;
  readonly count: number;
  readonly fields: readonly Field[];
  readonly isBigEndian?: boolean;
}

/** Leaves out fields of an unknown type, which need not keep the others from being drawn. */
export function readFields(message: unknown, stride: number): Field[] {
  return list(message, "fields").flatMap((field) => {
    const types = get(field, "datatype") === undefined ? FOXGLOVE_TYPES : ROS_TYPES;
    const type = types[number(field, "datatype", number(field, "type")) - 1];
    const [name, offset] = [text(field, "name"), number(field, "offset")];
    if (type && !(offset >= 0 && offset + TYPE_SIZES[type] <= stride)) {
      throw new Error(`The field "${name}" at offset ${offset} does not fit in ${stride} bytes`);
    }
    return type ? [{ name, offset, type }] : [];
  });
}

export const fieldNamed = ({ fields }: Packed, name: string | undefined) =>
  fields.find((field) => field.name === name);

export function readerOf(packed: Packed, field: Field | undefined): (index: number) => number {
  if (!field) return () => 0;
  const view = viewOf(packed.data);
  const { stride } = packed;
  const { offset, type } = field;
  const isLittle = !packed.isBigEndian;
  if (type === "Float32") return (index) => view.getFloat32(index * stride + offset, isLittle);
  const read: (at: number, isLittle: boolean) => number = view[`get${type}`].bind(view);
  return (index) => read(index * stride + offset, isLittle);
}

/** Rows without the padding between them. */
export function joinRows(
  data: Uint8Array,
  starts: readonly number[],
  rowBytes: number,
): Uint8Array {
  if (starts.every((start, row) => start === row * rowBytes)) return data;
  const joined = new Uint8Array(starts.length * rowBytes);
  starts.forEach((start, row) =>
    joined.set(data.subarray(start, start + rowBytes), row * rowBytes),
  );
  return joined;
}

export const rowStarts = (rows: number, step: number, first = 0) =>
  Array.from({ length: rows }, (_, row) => first + row * step);

export function packFloats(names: readonly string[], values: Float32Array): Packed {
  return {
    data: bytesOf(values),
    stride: names.length * 4,
    count: values.length / names.length,
    fields: names.map((name, index) => ({ name, offset: index * 4, type: "Float32" })),
  };
}
