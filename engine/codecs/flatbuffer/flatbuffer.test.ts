import { readFileSync } from "node:fs";

import fc from "fast-check";
import { Builder, ByteBuffer } from "flatbuffers";
import { Parser, Schema, SchemaT, Table } from "flatbuffers_reflection";
import * as reflection from "flatbuffers_reflection/dist/cjs/reflection_generated.js";
import { expect, test } from "vitest";

import { flatbufferCodec } from ".";
import { decodeBytes } from "../codec";
import { schemaOf } from "../testing/codecs";

/** Written by flatc. It describes binary schemas, and so itself. */
const REFLECTION = new Uint8Array(
  readFileSync("node_modules/flatbuffers_reflection/src/reflection.bfbs"),
);
const reflectionCodec = () =>
  flatbufferCodec(schemaOf("reflection.Schema", "flatbuffer", REFLECTION));

test("decodes as flatbuffers_reflection does", () => {
  const parser = new Parser(Schema.getRootAsSchema(new ByteBuffer(REFLECTION)));
  const expected = parser.toObject(Table.getRootTable(new ByteBuffer(REFLECTION)), true);
  expect(expected.objects.length).toBeGreaterThan(5);
  expect(decodeBytes(reflectionCodec(), REFLECTION)).toMatchObject(expected);
});

test("structs, fixed arrays, vectors, unions, enums and defaults", () => {
  const { BaseType: T, EnumT, EnumValT, FieldT, ObjectT, TypeT } = reflection;
  const make = (Kind, values) => Object.assign(new Kind(), values);
  const type = (baseType, more) => make(TypeT, { baseType, ...more });
  const object = (name, fields, more) =>
    make(ObjectT, {
      name,
      fields: fields.map((each, id) => make(FieldT, { id, ...each })),
      ...more,
    });
  const objects = [
    object("M", [
      { name: "pair", type: type(T.Obj, { index: 1 }) },
      { name: "ranges", type: type(T.Vector, { element: T.Float }) },
      { name: "next_type", type: type(T.UType, { index: 0 }) },
      { name: "next", type: type(T.Union, { index: 0 }) },
      { name: "__proto__", type: type(T.Int), defaultInteger: 7n },
    ]),
    object("Pair", [{ name: "xy", type: type(T.Array, { element: T.Short, fixedLength: 2 }) }], {
      isStruct: true,
      bytesize: 4,
    }),
  ];
  const values = [make(EnumValT, { name: "M", value: 1n, unionType: type(T.Obj, { index: 0 }) })];
  const enums = [
    make(EnumT, { name: "Next", values, isUnion: true, underlyingType: type(T.UType) }),
  ];
  const schema = new Builder();
  schema.finish(make(SchemaT, { objects, enums }).pack(schema));
  const codec = flatbufferCodec(schemaOf("M", "flatbuffer", schema.asUint8Array()));

  const builder = new Builder();
  builder.startObject(5);
  const inner = builder.endObject();
  builder.startVector(4, 1, 4);
  builder.addFloat32(1.5);
  const ranges = builder.endVector();
  builder.startObject(5);
  builder.addInt32(0x0002_0001);
  builder.addFieldStruct(0, builder.offset(), 0);
  builder.addFieldOffset(1, ranges, 0);
  builder.addFieldInt8(2, 1, 0);
  builder.addFieldOffset(3, inner, 0);
  builder.finish(builder.endObject());
  expect(decodeBytes(codec, builder.asUint8Array())).toEqual({
    pair: { xy: Int16Array.of(1, 2) },
    ranges: Float32Array.of(1.5),
    next_type: 1,
    next: { ranges: new Float32Array(), next_type: 0, ["__proto__"]: 7 },
    ["__proto__"]: 7,
  });
  expect(codec.type.fields[2].type.members).toEqual([{ name: "M", value: 1 }]);
});

test("a corrupt message decodes or gives a named error", () => {
  const codec = reflectionCodec();
  const isNamed = fc.property(fc.nat(REFLECTION.length - 1), fc.nat(255), (at, value) => {
    try {
      expect(decodeBytes(codec, REFLECTION.slice().fill(value, at, at + 4))).toHaveProperty(
        "objects",
      );
    } catch (error) {
      expect(error.message).toMatch(/^the message/);
    }
  });
  fc.assert(isNamed, { seed: 7, numRuns: 300 });
});
