import fc from "fast-check";
import protobuf from "protobufjs";
import descriptor from "protobufjs/ext/descriptor.js";
import { expect, test } from "vitest";

import { protobufCodec } from ".";
import { decodeBytes } from "../codec";
import { PRIMITIVES, selectorsFor } from "../testing/arbitraries";
import { expectExtractorToAgree, schemaOf } from "../testing/codecs";

/** protobufjs writes the descriptors and the messages. */
function compile(body, syntax = "proto3") {
  const root = protobuf.Root.fromJSON(protobuf.common.get("google/protobuf/timestamp.proto"));
  protobuf.parse(`syntax = "${syntax}"; package p; ${body}`, root, { keepCase: true });
  root.resolveAll();
  const data = descriptor.FileDescriptorSet.encode(root.toDescriptor(syntax)).finish();
  const type = root.lookupType("p.M");
  const asText = (_key, value) => (typeof value === "bigint" ? String(value) : value);
  return {
    codec: protobufCodec(schemaOf("p.M", "protobuf", data)),
    encode: (message) =>
      new Uint8Array(
        type.encode(type.fromObject(JSON.parse(JSON.stringify(message, asText)))).finish(),
      ),
  };
}

const { bool, string, int32, uint32, int64, uint64 } = PRIMITIVES;
const finite = (numbers) => numbers.filter((each) => Number.isFinite(each) && !Object.is(each, -0));
const SCALARS = {
  ...{ bool, string, int32, uint32, int64, uint64, sint32: int32, sint64: int64 },
  ...{ fixed32: uint32, sfixed32: int32, fixed64: uint64, sfixed64: int64 },
  ...{ float: finite(PRIMITIVES.float32), double: finite(PRIMITIVES.float64) },
};

test("decodes what protobufjs encodes, and extracts what it decodes", () => {
  const names = Object.keys(SCALARS);
  const fields = names.map(
    (name, n) => `${name} one_${name} = ${n + 1}; repeated ${name} many_${name} = ${n + 100};`,
  );
  const { codec, encode } = compile(`message Leaf { ${fields.join("")} }
    message M { Leaf leaf = 1; repeated Leaf leaves = 2; M next = 3; }`);
  const leaf = fc.record(
    Object.fromEntries(
      names.flatMap((name) => [
        [`one_${name}`, SCALARS[name]],
        [`many_${name}`, fc.array(SCALARS[name], { maxLength: 3 })],
      ]),
    ),
  );
  const parts = { leaf, leaves: fc.array(leaf, { maxLength: 3 }) };
  const message = fc.record({ ...parts, next: fc.record(parts) }, { requiredKeys: ["leaves"] });
  const agrees = fc.property(message, message, selectorsFor(codec.type), (first, second, steps) => {
    expect(decodeBytes(codec, encode(first))).toEqual(first);
    expectExtractorToAgree(codec, steps, encode(first));
    // Two messages in a row are one, merged.
    expectExtractorToAgree(codec, steps, Uint8Array.from([...encode(first), ...encode(second)]));
  });
  fc.assert(agrees, { seed: 6, numRuns: 200 });
});

test("defaults appear; unset optional fields, messages and oneofs stay absent", () => {
  const { codec, encode } = compile(`enum E { OFF = 0; ON = 1; }
    message M { double x = 1; bool b = 2; E e = 3; bytes raw = 4; optional int32 maybe = 5; M m = 6;
      oneof pick { int32 left = 7; string right = 8; } google.protobuf.Timestamp at = 9; }`);
  const defaults = { x: 0, b: false, e: 0, raw: new Uint8Array() };
  expect(decodeBytes(codec, new Uint8Array())).toStrictEqual(defaults);
  const bytes = Uint8Array.from([
    ...encode({ left: 1, maybe: 0 }),
    ...encode({ right: "r", at: { seconds: -(2 ** 33), nanos: 5 } }),
  ]);
  expect(decodeBytes(codec, bytes)).toStrictEqual({
    ...defaults,
    maybe: 0,
    right: "r",
    at: { sec: -(2 ** 33), nsec: 5 },
  });
  expectExtractorToAgree(codec, [{ kind: "field", name: "left" }], bytes);
  expect(codec.type.fields[2].type.members).toEqual([
    { name: "OFF", value: 0 },
    { name: "ON", value: 1 },
  ]);
  expect(
    decodeBytes(compile("message M { optional int32 a = 1; }", "proto2").codec, new Uint8Array()),
  ).toEqual({});
});

test("a map entry without a value has an empty message", () => {
  const { codec } = compile(
    "message Inner { int32 n = 1; } message M { map<int64, Inner> byId = 1; }",
  );
  const keyOnly = Uint8Array.of(0x0a, 2, 0x08, 7);
  expect(decodeBytes(codec, keyOnly)).toEqual({ byId: [{ key: 7n, value: { n: 0 } }] });
  const path = [
    { kind: "field", name: "byId" },
    { kind: "slice", first: 0, last: 0 },
    { kind: "field", name: "value" },
  ];
  expectExtractorToAgree(codec, path, keyOnly);
});

test("malformed bytes give a named error", () => {
  const { codec, encode } = compile("message M { M m = 1; string s = 2; repeated sint64 n = 3; }");
  const isNamed = fc.property(fc.uint8Array({ max: 30 }), (bytes) => {
    try {
      expect(decodeBytes(codec, bytes)).toHaveProperty("s");
    } catch (error) {
      expect(error.message).toMatch(/^the message/);
    }
  });
  fc.assert(isNamed, { seed: 6, numRuns: 500 });
  let deep = encode({});
  for (let level = 0; level < 200; level++)
    deep = protobuf.Writer.create().uint32(0x0a).bytes(deep).finish();
  expect(() => decodeBytes(codec, deep)).toThrow("nests deeper");
});
