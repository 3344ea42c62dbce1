import { CdrWriter, EncapsulationKind } from "@foxglove/cdr";
import { expect, test } from "vitest";

import { cdrCodec, ros1Codec } from ".";
import { decodeBytes } from "../codec";
import { extract, schemaOf } from "../testing/codecs";
import { joinSections } from "./msg-text";

const cdr = (text, encoding = "ros2msg", name = "p/msg/M") =>
  cdrCodec(schemaOf(name, encoding, text), expect.unreachable);

test("all that the ROS generators accept is accepted", () => {
  const { fields } = cdr(`
    string PLAIN=hello world # a comment
    string EMPTY=
    float32 FAR = inf
    uint8 MODE_ON = 0x10
    string[] names ["x, y", 'z=1']
    string<=22 name "a = b # c"\r
    \tstring<=5[<=3]\tfew
    float64[2] limits [nan, 1e-3]
    uint8 mode 16`).type;
  expect(fields).toMatchObject([
    { name: "names", type: { kind: "array", length: undefined } },
    { name: "name", type: { kind: "string" } },
    { name: "few", type: { kind: "array", length: undefined } },
    { name: "limits", type: { kind: "array", length: 2 } },
    { name: "mode", type: { members: [{ name: "MODE_ON", value: 16 }] } },
  ]);
});

test("types that nest too deeply, or multiply without taking bytes, are refused at once", () => {
  const chain = (length, fields) =>
    joinSections(
      "T0 a",
      Array.from({ length }, (_, n) => [`p/T${n}`, n === length - 1 ? "" : fields(`T${n + 1}`)]),
    );
  expect(() => cdr(chain(200, (next) => `${next} a`))).toThrow("deeper than 100 levels");
  expect(() => cdr("M again")).toThrow("contains itself");
  const doubling = ros1Codec(
    schemaOf(
      "p/M",
      "ros1msg",
      chain(60, (next) => `${next} a\n${next} b`),
    ),
  );
  expect(() => decodeBytes(doubling, new Uint8Array())).toThrow("shorter");
});

test("ros2idl, with its times and constants", () => {
  const file = (name, body) => `${"=".repeat(80)}\nIDL: ${name}\n${body}\n`;
  const text =
    file(
      "p/msg/M",
      `#include "builtin_interfaces/msg/Time.idl"
      module p { module msg {
        typedef float float__2[2];
        module M_Constants { const uint8 GEAR_PARK = 3; };
        @verbatim (language="comment", text="A command")
        struct M { builtin_interfaces::msg::Time stamp; @default (value=0) uint8 gear; float__2 pair; sequence<string> tags; };
      }; };`,
    ) +
    file(
      "builtin_interfaces/msg/Time",
      "module builtin_interfaces { module msg { struct Time { int32 sec; uint32 nanosec; }; }; };",
    );
  const codec = cdr(text, "ros2idl");
  const bytes = new CdrWriter()
    .int32(1)
    .uint32(2)
    .uint8(3)
    .float32Array([4, 5])
    .sequenceLength(1)
    .string("a").data;
  expect(decodeBytes(codec, bytes)).toEqual({
    stamp: { sec: 1, nsec: 2 },
    gear: 3,
    pair: Float32Array.of(4, 5),
    tags: ["a"],
  });
  expect(codec.type.fields.slice(0, 2)).toMatchObject([
    { type: { name: "time" } },
    { type: { members: [{ name: "GEAR_PARK" }] } },
  ]);
  expect(extract(codec, [{ kind: "field", name: "gear" }], bytes)).toEqual([3]);
});

test("omgidl, with enums, grids, unions and mutable types", () => {
  const omg = (text) => cdr(`module a { ${text} };`, "omgidl", "a::S");
  const plain = omg("enum E { X, Y }; struct S { E e; short grid[2][1]; };");
  expect(decodeBytes(plain, new CdrWriter().uint32(1).int16(2).int16(3).data)).toEqual({
    e: 1,
    grid: [Int16Array.of(2), Int16Array.of(3)],
  });
  expect(plain.type.fields[0].type.members).toEqual([
    { name: "X", value: 0 },
    { name: "Y", value: 1 },
  ]);

  const union = omg(
    "union U switch (long) { case 1: long n; default: string s; }; struct S { U u; };",
  );
  expect(decodeBytes(union, new CdrWriter().int32(2).string("x").data)).toMatchObject({
    u: { s: "x" },
  });

  const writer = new CdrWriter({ kind: EncapsulationKind.PL_CDR2_LE })
    .dHeader(8)
    .emHeader(true, 5, 4)
    .int32(7);
  expect(decodeBytes(omg("@mutable struct S { @id(5) long n; };"), writer.data)).toEqual({ n: 7 });
  expect(() => omg("struct {")).toThrow(/^its IDL cannot be read: .*$/);
});
