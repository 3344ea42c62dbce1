import { RawImage } from "@foxglove/schemas/jsonschema";
import fc from "fast-check";
import { expect, test } from "vitest";

import { jsonCodec } from ".";
import { decodeBytes } from "../codec";
import { schemaOf, utf8 } from "../testing/codecs";
import { parseJson } from "./parse";

const codecFor = (schema) => jsonCodec(schemaOf("M", "jsonschema", JSON.stringify(schema)));

test("64-bit integers stay exact, and the same digits in text stay text", () => {
  const text =
    '{"a": [2343141149457253134, -9223372036854775808, 9007199254740991], "b": "x\\": 2343141149457253134", "c": 0.12345678901234567890, "d": NaN, "e": -Infinity}';
  expect(parseJson(text)).toEqual({
    a: [2343141149457253134n, -9223372036854775808n, 9007199254740991],
    b: 'x": 2343141149457253134',
    c: 0.12345678901234568,
    d: NaN,
    e: -Infinity,
  });
});

test("all else parses as JSON.parse does", () => {
  const agrees = fc.property(
    fc.json().filter((text) => !/\d{16}/.test(text)),
    (text) => {
      expect(parseJson(`[${text}, 18446744073709551615]`)).toEqual([
        JSON.parse(text),
        2n ** 64n - 1n,
      ]);
    },
  );
  fc.assert(agrees, { seed: 5 });
});

test("a Foxglove schema gives times and bytes", () => {
  const codec = codecFor(RawImage);
  expect(codec.type.fields[0]).toMatchObject({ name: "timestamp", type: { name: "time" } });
  expect(decodeBytes(codec, utf8('{"data":"AQI=","width":"NaN","encoding":"NaN"}'))).toEqual({
    data: Uint8Array.of(1, 2),
    width: NaN,
    encoding: "NaN",
  });
});

test("references, nullable fields and enums", () => {
  const { type } = codecFor({
    properties: {
      children: { type: "array", items: { $ref: "#" } },
      note: { anyOf: [{ type: "string" }, { type: "null" }] },
      level: { $ref: "#/$defs/level" },
      far: { $ref: "https://example.com/schema" },
    },
    $defs: { level: { oneOf: [{ title: "LOW", const: 1 }] } },
  });
  const [children, ...others] = type.fields.map((field) => field.type);
  expect(children.element).toBe(type);
  expect(others).toMatchObject([
    { kind: "string" },
    { members: [{ name: "LOW", value: 1 }] },
    { kind: "unknown" },
  ]);
  expect(() => codecFor({ $ref: "#" })).toThrow("nests deeper");
});
