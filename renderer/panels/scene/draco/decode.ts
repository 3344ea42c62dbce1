import { TYPE_SIZES, type Field, type NumberType, type Packed } from "../messages/packed";

interface Pointer {
  readonly ptr: number;
}

interface Attribute {
  attribute_type(): number;
  data_type(): number;
  num_components(): number;
  unique_id(): number;
}

interface Cloud {
  num_points(): number;
  num_attributes(): number;
}

/** The part of draco3d's decoder module that is used here; its published types lack most of it. */
export interface Draco {
  readonly HEAPU8: Uint8Array;
  readonly POSITION: number;
  readonly COLOR: number;
  readonly PointCloud: new () => Cloud;
  readonly MetadataQuerier: new () => { GetStringEntry(metadata: Pointer, name: string): string };
  readonly Decoder: new () => {
    DecodeArrayToPointCloud(
      data: Uint8Array,
      length: number,
      cloud: Cloud,
    ): { ok(): boolean; error_msg(): string };
    GetAttribute(cloud: Cloud, index: number): Attribute;
    GetAttributeMetadata(cloud: Cloud, index: number): Pointer;
    GetAttributeDataArrayForAllPoints(
      cloud: Cloud,
      attribute: Attribute,
      type: number,
      size: number,
      pointer: number,
    ): boolean;
  };
  _malloc(size: number): number;
  _free(pointer: number): void;
  destroy(object: object): void;
}

/** By Draco's own numbers. Its other types are read as float32. */
const TYPES: Partial<Record<number, NumberType>> = {
  1: "Int8",
  2: "Uint8",
  3: "Int16",
  4: "Uint16",
  5: "Int32",
  6: "Uint32",
  9: "Float32",
};
const FLOAT32 = 9;
const MAGIC = "DRACO";
const GEOMETRY_TYPE_OFFSET = 7;

export function decodeDraco(draco: Draco, data: Uint8Array): Packed {
  if (String.fromCharCode(...data.subarray(0, MAGIC.length)) !== MAGIC)
    throw new Error("The data is not in the Draco format");
  if (data[GEOMETRY_TYPE_OFFSET] === 1)
    throw new Error("The Draco data holds a mesh, not a point cloud");
  const [decoder, cloud, querier] = [
    new draco.Decoder(),
    new draco.PointCloud(),
    new draco.MetadataQuerier(),
  ];
  try {
    const status = decoder.DecodeArrayToPointCloud(data, data.length, cloud);
    if (!status.ok()) throw new Error(`The Draco data is corrupt: ${status.error_msg()}`);
    const count = cloud.num_points();
    const fields: Field[] = [];
    let stride = 0;
    const columns = Array.from({ length: cloud.num_attributes() }, (_, index) => {
      const attribute = decoder.GetAttribute(cloud, index);
      const metadata = decoder.GetAttributeMetadata(cloud, index);
      const given = metadata.ptr
        ? querier.GetStringEntry(metadata, "name") ||
          querier.GetStringEntry(metadata, "attribute_name")
        : "";
      const code = TYPES[attribute.data_type()] ? attribute.data_type() : FLOAT32;
      const type = TYPES[code]!;
      const offset = stride;
      const names = fieldNames(draco, attribute, given);
      fields.push(
        ...names.map((name, at) => ({ name, type, offset: offset + at * TYPE_SIZES[type] })),
      );
      const size = names.length * TYPE_SIZES[type];
      stride += Math.ceil(size / 4) * 4;
      return { attribute, code, offset, size };
    });
    if (!columns.some(({ attribute }) => attribute.attribute_type() === draco.POSITION)) {
      throw new Error("The Draco cloud has no POSITION attribute");
    }

    const packed = new Uint8Array(count * stride);
    for (const { attribute, code, offset, size } of columns) {
      const pointer = draco._malloc(count * size);
      try {
        if (
          !decoder.GetAttributeDataArrayForAllPoints(cloud, attribute, code, count * size, pointer)
        ) {
          throw new Error(`Attribute ${attribute.unique_id()} of the Draco cloud cannot be read`);
        }
        interleave(
          draco.HEAPU8.subarray(pointer, pointer + count * size),
          size,
          packed.subarray(offset),
          stride,
        );
      } finally {
        draco._free(pointer);
      }
    }
    return { data: packed, stride, count, fields };
  } finally {
    for (const object of [querier, cloud, decoder]) draco.destroy(object);
  }
}

/** Copies items of `size` bytes to every `stride` bytes; four bytes at a time where they fit. */
function interleave(items: Uint8Array, size: number, into: Uint8Array, stride: number): void {
  const unit = size % 4 === 0 ? 4 : 1;
  const [from, to] = [items, into].map((bytes) =>
    unit === 1 ? bytes : new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4),
  ) as [Uint8Array | Int32Array, Uint8Array | Int32Array];
  const [width, step] = [size / unit, stride / unit];
  for (let read = 0, row = 0; read < from.length; row += step)
    for (let at = 0; at < width; at++) to[row + at] = from[read++]!;
}

function fieldNames(draco: Draco, attribute: Attribute, given: string): string[] {
  const count = attribute.num_components();
  if (attribute.attribute_type() === draco.POSITION) {
    if (count === 3 && attribute.data_type() === FLOAT32) return ["x", "y", "z"];
    throw new Error("The Draco cloud's POSITION is not three float32 values");
  }
  if (attribute.attribute_type() === draco.COLOR && (count === 3 || count === 4))
    return ["red", "green", "blue", "alpha"].slice(0, count);
  const name = given || `attribute_${attribute.unique_id()}`;
  return count === 1
    ? [name]
    : Array.from({ length: count }, (_, at) => `${name}_${"xyzw"[at] ?? at}`);
}
