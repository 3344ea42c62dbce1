// A binary schema (.bfbs) is itself a FlatBuffer. The numbers are field ids in reflection.fbs.
import { viewOf } from "../../util/bytes";
import { stringAt, Table } from "./table";

export const BASE_TYPE = {
  unionTag: 1,
  bool: 2,
  string: 13,
  vector: 14,
  object: 15,
  union: 16,
  array: 17,
};

export type TypeInfo = ReturnType<typeof readType>;
export type FieldInfo = ReturnType<typeof readField>;
export type ObjectInfo = ReturnType<typeof readObject>;
export type SchemaInfo = ReturnType<typeof readSchema>;

const uint8 = (view: DataView, at: number) => view.getUint8(at);
const uint16 = (view: DataView, at: number) => view.getUint16(at, true);
const int32 = (view: DataView, at: number) => view.getInt32(at, true);
const int64 = (view: DataView, at: number) => view.getBigInt64(at, true);
const float64 = (view: DataView, at: number) => view.getFloat64(at, true);
const nameOf = (table: Table | undefined) => table?.get(0, stringAt) ?? "";

export function readSchema(bytes: Uint8Array) {
  const schema = new Table(viewOf(bytes), 0);
  return {
    objects: schema.tables(0).map(readObject),
    enums: schema.tables(1).map((each) => each.tables(1).map(readEnumValue)),
    rootName: nameOf(schema.table(4)),
  };
}

function readObject(object: Table) {
  return {
    name: nameOf(object),
    fields: object
      .tables(1)
      .map(readField)
      .sort((a, b) => a.id - b.id),
    isStruct: Boolean(object.get(2, uint8)),
    size: object.get(4, int32) ?? 0,
  };
}

function readField(field: Table) {
  return {
    name: nameOf(field),
    type: readType(field.table(1)),
    id: field.get(2, uint16) ?? 0,
    /** Within a struct. */
    offset: field.get(3, uint16) ?? 0,
    defaultInteger: field.get(4, int64) ?? 0n,
    defaultReal: field.get(5, float64) ?? 0,
    isDeprecated: Boolean(field.get(6, uint8)),
    isOptional: Boolean(field.get(11, uint8)),
  };
}

function readType(type: Table | undefined) {
  return {
    base: type?.get(0, uint8) ?? 0,
    element: type?.get(1, uint8) ?? 0,
    /** Of the object, enum or union. */
    index: type?.get(2, int32) ?? -1,
    length: type?.get(3, uint16) ?? 0,
  };
}

function readEnumValue(value: Table) {
  return {
    name: nameOf(value),
    value: value.get(1, int64) ?? 0n,
    unionType: readType(value.table(3)),
  };
}
