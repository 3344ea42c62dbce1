import { CdrWriter, EncapsulationKind } from "@foxglove/cdr";
import { parse } from "@foxglove/rosmsg";
import * as stock1 from "@foxglove/rosmsg-serialization";
import * as stock2 from "@foxglove/rosmsg2-serialization";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

import { cdrCodec, ros1Codec } from ".";
import { decodeBytes } from "../codec";
import { PRIMITIVES, selectorsFor } from "../testing/arbitraries";
import { expectExtractorToAgree, extract, schemaOf } from "../testing/codecs";
import { compileCdr } from "./cdr";

const RUNS = { seed: 1, numRuns: 300 };
const SEPARATOR = `\n${"=".repeat(80)}\n`;
const noWarning = (message) => expect.unreachable(message);
const cdr = (text, warn = noWarning) => cdrCodec(schemaOf("p/msg/M", "ros2msg", text), warn);

/** `{text, messages}`: up to four types, each of which can use those after it. */
function schemas(time) {
  const leaves = { ...PRIMITIVES, [time]: fc.record({ sec: fc.nat(), nsec: fc.nat(999_999_999) }) };
  const field = fc.record({
    leaf: fc.constantFrom(...Object.keys(leaves)),
    nested: fc.option(fc.nat(2), { freq: 2 }),
    length: fc.constantFrom(null, null, "", "", 1, 3),
  });
  return fc
    .array(fc.array(field, { maxLength: 5 }), { minLength: 1, maxLength: 4 })
    .map((types) => {
      const typeAt = (index, { nested, leaf }) =>
        nested !== null && types[index + 1 + nested] ? index + 1 + nested : leaf;
      const lines = (fields, index) =>
        fields.map((each, at) => {
          const type = typeAt(index, each);
          const brackets = each.length === null ? "" : `[${each.length}]`;
          return `${type in leaves ? type : `p/T${type}`}${brackets} f${at}`;
        });
      const valuesOf = (index) => {
        const entries = types[index].map((each, at) => {
          const one = leaves[typeAt(index, each)] ?? valuesOf(typeAt(index, each));
          const size = { minLength: each.length || 0, maxLength: each.length || 3 };
          return [`f${at}`, each.length === null ? one : fc.array(one, size)];
        });
        return fc.record(Object.fromEntries(entries));
      };
      const text = types
        .map((fields, index) =>
          [index ? `MSG: p/T${index}` : "", ...lines(fields, index)].join("\n"),
        )
        .join(SEPARATOR);
      return { text: `uint8 first\n${text}`, messages: valuesOf(0) };
    });
}

describe.each([
  ["ROS 1", stock1, "time", (text) => ros1Codec(schemaOf("p/M", "ros1msg", text))],
  ["CDR", stock2, "builtin_interfaces/Time", cdr],
])("%s", (name, stock, time, create) => {
  const cases = schemas(time).chain(({ text, messages }) => {
    const definitions = parse(text, { ros2: name === "CDR" });
    const writer = new stock.MessageWriter(definitions);
    return fc.record({
      text: fc.constant(text),
      bytes: messages.map((message) => writer.writeMessage({ first: 1, ...message })),
      steps: selectorsFor(create(text).type),
      lead: fc.nat(8),
    });
  });

  test("decodes as the stock reader does, and extracts what it decodes", () => {
    const agrees = fc.property(cases, ({ text, bytes, steps, lead }) => {
      const definitions = parse(text, { ros2: name === "CDR" });
      const reader = new stock.MessageReader(definitions, { timeType: "sec,nsec" });
      expect(decodeBytes(create(text), bytes)).toEqual(reader.readMessage(bytes));
      expectExtractorToAgree(create(text), steps, bytes, lead);
    });
    fc.assert(agrees, RUNS);
  });

  test("never reads past the end of a message that is cut short", () => {
    const staysInside = fc.property(cases, fc.nat(), ({ text, bytes, steps }, cut) => {
      const codec = create(text);
      const short = bytes.subarray(0, cut % bytes.length);
      expect(() => extract(codec, [], short)).toThrow(/shorter|header/);
      let values;
      try {
        values = extract(codec, steps, short);
      } catch (error) {
        expect(error.message).toMatch(/shorter|header/);
      }
      if (values) expect(values).toEqual(extract(codec, steps, bytes));
    });
    fc.assert(staysInside, RUNS);
  });
});

test.each(["__proto__", "constructor", 'a"b', "a'); throw 1; //", "\\", "${at}`", "\u2028", ""])(
  "the field name %j stays data",
  (name) => {
    const inner = { kind: "struct", name, fields: [{ name, type: { kind: "boolean" } }] };
    const codec = compileCdr({ kind: "struct", name, fields: [{ name, type: inner }] }, noWarning);
    const bytes = Uint8Array.of(0, 1, 0, 0, 1);
    const message = decodeBytes(codec, bytes);
    expect(Object.getPrototypeOf(message)).toBe(Object.prototype);
    expect(JSON.stringify(message)).toBe(JSON.stringify({ [name]: { [name]: true } }));
    const field = { kind: "field", name };
    const filter = { kind: "filter", field: [name, name], operator: "!=", value: '"); throw 1' };
    expect(extract(codec, [filter, field, field], bytes)).toEqual([true]);
  },
);

test("ROS 1 ignores trailing bytes", () => {
  const codec = ros1Codec(schemaOf("std_msgs/Float32", "ros1msg", "float32 data"));
  expect(decodeBytes(codec, Uint8Array.of(0, 0, 0x80, 0x3f, 7))).toEqual({ data: 1 });
});

test("a corrupt count is refused before anything is allocated", () => {
  const bytes = Uint8Array.of(0, 1, 0, 0, 0xff, 0xff, 0xff, 0x7f);
  for (const type of ["float64[]", "string[]", "string", "wstring"]) {
    expect(() => decodeBytes(cdr(`${type} a`), bytes)).toThrow("shorter");
  }
});

describe("CDR variants", () => {
  const kinds = ["CDR_LE", "CDR_BE", "CDR2_LE", "CDR2_BE", "RTPS_CDR2_LE", "RTPS_CDR2_BE"];
  test.each(kinds)("%s: empty sequences have no padding", (kind) => {
    const writer = new CdrWriter({ kind: EncapsulationKind[kind] });
    writer.sequenceLength(0).sequenceLength(0).sequenceLength(0).int32(7).uint8(1);
    writer.float64Array([1.5, 2], true).uint64(2343141149457253134n);
    const text = "float64[] a\nfloat64[] b\nfloat64[] c\nint32 d\nbool e\nfloat64[] f\nuint64 g";
    expect(decodeBytes(cdr(text), writer.data)).toMatchObject({
      d: 7,
      f: Float64Array.of(1.5, 2),
      g: 2343141149457253134n,
    });
  });

  test.each([true, false])("XCDR2 lists of strings, with a size first: %s", (sized) => {
    const writer = new CdrWriter({ kind: EncapsulationKind.RTPS_CDR2_LE });
    if (sized) writer.dHeader(12);
    writer.sequenceLength(1).string("abc").int32(7);
    const codec = cdr("string[] a\nint32 b");
    expect(decodeBytes(codec, writer.data)).toEqual({ a: ["abc"], b: 7 });
    expect(extract(codec, [{ kind: "field", name: "b" }], writer.data)).toEqual([7]);
  });

  test("delimited XCDR2 has a size before each struct", () => {
    const writer = new CdrWriter({ kind: EncapsulationKind.RTPS_DELIMITED_CDR2_LE });
    writer.dHeader(12).dHeader(4).int32(1).int32(2);
    const codec = cdr(`p/T a\nint32 b${SEPARATOR}MSG: p/T\nint32 x`);
    expect(decodeBytes(codec, writer.data)).toEqual({ a: { x: 1 }, b: 2 });
    expect(extract(codec, [{ kind: "field", name: "b" }], writer.data)).toEqual([2]);
  });

  test.each([
    ["four bytes a unit", (w, units) => w.uint32Array(units, true)],
    ["four bytes a unit and a NUL", (w, units) => w.uint32Array([...units, 0], true)],
    ["UTF-16 counted in bytes", (w, units) => w.uint32(units.length * 2).uint16Array(units)],
    ["UTF-16 counted in units", (w, units) => w.uint16Array(units, true)],
  ])("wstring as %s", (_name, write) => {
    for (const text of ["", "a", "ab", "abc", "ハロー 🤖"]) {
      const writer = new CdrWriter();
      write(
        writer,
        text.split("").map((unit) => unit.charCodeAt(0)),
      );
      const bytes = writer.int32(42).data;
      expect(decodeBytes(cdr("wstring text\nint32 n"), bytes)).toEqual({ text, n: 42 });
    }
  });

  test("a message longer than its definition decodes, with one warning", () => {
    const warnings = [];
    const codec = cdr("int32 a", (message) => warnings.push(message));
    const bytes = new CdrWriter().int32(1).int32(2).data;
    expect([decodeBytes(codec, bytes), decodeBytes(codec, bytes)]).toEqual([{ a: 1 }, { a: 1 }]);
    expect(warnings).toEqual([expect.stringContaining("4 bytes longer")]);
  });
});
