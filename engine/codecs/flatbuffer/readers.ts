import type { Field, NumberPrimitive, ValueType } from "../../../extensions-sdk/api/value-type";
import { bytesOf } from "../../util/bytes";
import { setField } from "../../util/values";
import { UNKNOWN } from "../../value-type";
import { checkDepth } from "../limits";
import { NUMBERS } from "../packed/layout";
import {
  BASE_TYPE,
  type FieldInfo,
  type ObjectInfo,
  type SchemaInfo,
  type TypeInfo,
} from "./reflection";
import { stringAt, Table, vectorAt } from "./table";

/** By base type. */
const PRIMITIVES = new Map<number, NumberPrimitive>([
  [BASE_TYPE.unionTag, "uint8"],
  [3, "int8"],
  [4, "uint8"],
  [5, "int16"],
  [6, "uint16"],
  [7, "int32"],
  [8, "uint32"],
  [9, "int64"],
  [10, "uint64"],
  [11, "float32"],
  [12, "float64"],
]);
/** How to read one kind of value, which takes `size` bytes where it is held. */
interface Reader {
  readonly type: ValueType;
  readonly size: number;
  read(view: DataView, at: number, depth: number): unknown;
}

/** Makes the readers of a schema's types, which all spend from one budget. */
export class Readers {
  /** How many more bytes the current message may stand for. */
  budget = 0;
  readonly #schema: SchemaInfo;
  readonly #objects = new Map<ObjectInfo, Reader>();

  constructor(schema: SchemaInfo) {
    this.#schema = schema;
  }

  object(object: ObjectInfo | undefined, nesting: number): Reader {
    if (!object) throw new Error("its schema refers to a type that it lacks");
    const known = this.#objects.get(object);
    if (known) return known;
    checkDepth(nesting);
    const present = object.fields.filter(({ isDeprecated }) => !isDeprecated);
    const isTime = present.map(({ name }) => name).join() === "sec,nsec";
    const timeName = /duration/i.test(object.name) ? "duration" : "time";
    const fields: Field[] = [];
    const parts: { field: FieldInfo; reader: Reader; fallback: unknown }[] = [];
    const reader: Reader = {
      type: { kind: "struct", name: isTime ? timeName : object.name, fields },
      size: object.isStruct ? object.size : 4,
      read: (view, at, depth) => {
        checkDepth(depth);
        this.#spend(4);
        const table = object.isStruct ? undefined : new Table(view, at);
        const message: Record<string, unknown> = {};
        for (const { field, reader: part, fallback } of parts) {
          const place = table ? table.find(field.id) : at + field.offset;
          const value =
            place === undefined
              ? fallback
              : table && isUnion(field.type)
                ? this.#readUnion(field, table, place, depth + 1)
                : part.read(view, place, depth + 1);
          if (value !== undefined) setField(message, field.name, value);
        }
        return message;
      },
    };
    this.#objects.set(object, reader);
    for (const field of present) {
      const part = this.#reader(field.type, nesting + 1);
      fields.push({ name: field.name, type: part.type });
      parts.push({ field, reader: part, fallback: defaultOf(field, part.type) });
    }
    return reader;
  }

  #reader(type: TypeInfo, nesting: number): Reader {
    const primitive = PRIMITIVES.get(type.base);
    if (primitive) return this.#number(primitive, type.index);
    switch (type.base) {
      case BASE_TYPE.bool:
        return { type: { kind: "boolean" }, size: 1, read: (view, at) => view.getUint8(at) !== 0 };
      case BASE_TYPE.string:
        return {
          type: { kind: "string" },
          size: 4,
          read: (view, at) => {
            this.#spend(vectorAt(view, at, 1).count);
            return stringAt(view, at);
          },
        };
      case BASE_TYPE.object:
        return this.object(this.#schema.objects[type.index], nesting);
      case BASE_TYPE.union:
        return { type: UNKNOWN, size: 4, read: () => undefined };
      case BASE_TYPE.vector:
      case BASE_TYPE.array:
        return this.#list(type, this.#reader({ ...type, base: type.element, element: 0 }, nesting));
      default:
        throw new Error(`its schema has the unknown base type ${type.base}`);
    }
  }

  #number(primitive: NumberPrimitive, enumIndex: number): Reader {
    const { size, name } = NUMBERS[primitive];
    const members = this.#schema.enums[enumIndex]?.map((each) => ({
      name: each.name,
      value: size === 8 ? each.value : Number(each.value),
    }));
    const getter = `get${name}` as const;
    return {
      type: { kind: "number", primitive, members },
      size,
      read: (view, at) => view[getter](at, true),
    };
  }

  #list({ base, length }: TypeInfo, element: Reader): Reader {
    const isFixed = base === BASE_TYPE.array;
    const { type, size } = element;
    return {
      type: { kind: "array", element: type, length: isFixed ? length : undefined },
      size: isFixed ? length * size : 4,
      read: (view, at, depth) => {
        const { start, count } = isFixed ? { start: at, count: length } : vectorAt(view, at, size);
        if (start + count * size > view.byteLength) throw new RangeError("too long");
        this.#spend(count * size);
        if (type.kind === "number")
          return typedArray(type.primitive, bytesOf(view, start, start + count * size));
        return Array.from({ length: count }, (_, index) =>
          element.read(view, start + index * size, depth),
        );
      },
    };
  }

  /** The field before a union says which of its types it has; for a vector, which each has. */
  #readUnion({ id, type }: FieldInfo, table: Table, at: number, depth: number): unknown {
    const { view } = table;
    const tagAt = table.find(id - 1);
    if (tagAt === undefined) return undefined;
    const readOne = (tag: number, place: number) => {
      const choice = this.#schema.enums[type.index]?.find(({ value }) => Number(value) === tag);
      if (!choice || tag === 0) return undefined;
      const isStruct = this.#schema.objects[choice.unionType.index]?.isStruct;
      const start = isStruct ? place + view.getUint32(place, true) : place;
      return this.#reader(choice.unionType, 0).read(view, start, depth);
    };
    if (type.base === BASE_TYPE.union) return readOne(view.getUint8(tagAt), at);
    const [tags, { start, count }] = [vectorAt(view, tagAt, 1), vectorAt(view, at, 4)];
    this.#spend(count);
    return Array.from({ length: count }, (_, index) =>
      readOne(view.getUint8(tags.start + index), start + 4 * index),
    );
  }

  #spend(bytes: number): void {
    if ((this.budget -= bytes) < 0) throw new Error("the message repeats its own data too often");
  }
}

function isUnion({ base, element }: TypeInfo): boolean {
  return base === BASE_TYPE.union || element === BASE_TYPE.union;
}

function typedArray(primitive: NumberPrimitive, bytes: Uint8Array): unknown {
  if (primitive === "uint8") return bytes;
  return new globalThis[`${NUMBERS[primitive].name}Array`](bytes.slice().buffer);
}

/** What a field is where it was left out. Panels expect an empty list rather than none. */
function defaultOf(
  { isOptional, defaultInteger, defaultReal }: FieldInfo,
  type: ValueType,
): unknown {
  if (type.kind === "array") {
    return type.element.kind === "number"
      ? typedArray(type.element.primitive, new Uint8Array())
      : Object.freeze([]);
  }
  if (type.kind === "string") return "";
  if (isOptional) return undefined;
  if (type.kind === "boolean") return defaultInteger !== 0n;
  if (type.kind !== "number") return undefined;
  if (type.primitive.startsWith("float")) return defaultReal;
  if (type.primitive === "uint64") return BigInt.asUintN(64, defaultInteger);
  return type.primitive === "int64" ? defaultInteger : Number(defaultInteger);
}
