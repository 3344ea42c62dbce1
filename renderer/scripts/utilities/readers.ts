/** The `datatype` of a `sensor_msgs/PointField`. */
export const DATATYPE = {
  int8: 1,
  uint8: 2,
  int16: 3,
  uint16: 4,
  int32: 5,
  uint32: 6,
  float32: 7,
  float64: 8,
};

export interface FieldReader {
  /** Reads this field of the point that starts at byte `index`. */
  read(data: Uint8Array, index: number): number;
}

type Getter = `get${"Int" | "Uint"}${8 | 16 | 32}` | `getFloat${32 | 64}`;

function readerClass(getter: Getter): new (offset: number) => FieldReader {
  return class {
    private data?: Uint8Array;
    private view?: DataView;

    constructor(readonly offset: number) {}

    read(data: Uint8Array, index: number): number {
      if (!this.view || data !== this.data) {
        this.data = data;
        this.view = new DataView(data.buffer, data.byteOffset, data.byteLength);
      }
      return this.view[getter](index + this.offset, true);
    }
  };
}

export class Int8Reader extends readerClass("getInt8") {}
export class Uint8Reader extends readerClass("getUint8") {}
export class Int16Reader extends readerClass("getInt16") {}
export class Uint16Reader extends readerClass("getUint16") {}
export class Int32Reader extends readerClass("getInt32") {}
export class Uint32Reader extends readerClass("getUint32") {}
export class Float32Reader extends readerClass("getFloat32") {}
export class Float64Reader extends readerClass("getFloat64") {}

const BY_DATATYPE = [
  Int8Reader,
  Uint8Reader,
  Int16Reader,
  Uint16Reader,
  Int32Reader,
  Uint32Reader,
  Float32Reader,
  Float64Reader,
];

export function getReader(datatype: number, offset: number): FieldReader {
  const Reader = BY_DATATYPE[datatype - 1];
  if (!Reader) throw new Error(`A point field cannot have the datatype ${datatype}`);
  return new Reader(offset);
}
