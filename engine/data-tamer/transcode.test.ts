import fc from "fast-check";
import { expect, test } from "vitest";

import { decodeBytes } from "../codecs/codec";
import { createCodec } from "../codecs/registry";
import { suggestPaths } from "../paths/suggest";
import { textOf } from "../util/bytes";
import { frameSnapshot, schemaOf } from "./ros-messages";
import { protobufDecoder } from "./testing/protobuf";
import { transcoderFor } from "./transcode";

const schemaWith = (...lines) => schemaOf("c", 5n, ["### version: 4", ...lines].join("\n"));
const snapshot = (mask, payload) =>
  frameSnapshot({ mask: Uint8Array.from(mask), payload: Uint8Array.from(payload) });
const ODD = schemaWith(
  ...["Arm/Speed", "arm__speed", "2nd.gear", "速度", "温度", "v[0]"].map((name) => `uint8 ${name}`),
);

test("Protobuf names are identifiers, and a field after a disabled one keeps its place", () => {
  const { schema, transcode } = transcoderFor(ODD, "protobuf");
  expect(schema.name).toBe("dtfg.rt.Snap_5");
  const decode = protobufDecoder(schema);
  expect(decode(transcode(snapshot([0xff], [0, 1, 2, 3, 4, 5])))).toEqual({
    arm__speed: 0,
    arm__speed__2: 1,
    _2nd_gear: 2,
    ______: 3,
    ________2: 4,
    v: 5,
  });
  expect(decode(transcode(snapshot([0b100010], [1, 5])))).toEqual({ arm__speed__2: 1, v: 5 });
  expect(() => transcode(snapshot([0xff], [1]))).toThrow(/length|shorter/);
});

test("protobufjs reads any value of any type as it was logged", () => {
  const types = "bool int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64".split(" ");
  const logged = schemaWith(...types.map((type) => `${type} ${type}`));
  const { schema, transcode } = transcoderFor(logged, "protobuf");
  const [decode, codec] = [protobufDecoder(schema), createCodec("data_tamer", logged)];
  const byte = fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(0xff));
  fc.assert(
    fc.property(fc.array(byte, { minLength: 43, maxLength: 43 }), (payload) => {
      const bytes = snapshot([0xff, 0xff], payload);
      const { int64, uint64, ...rest } = decodeBytes(codec, bytes);
      expect(decode(transcode(bytes))).toEqual({ ...rest, int64: `${int64}`, uint64: `${uint64}` });
    }),
    { numRuns: 1000 },
  );
});

test("Protobuf numbers pass over the reserved ones", () => {
  const lines = Array.from({ length: 19_001 }, (_, n) => `uint8 v${n}`);
  const { schema, transcode } = transcoderFor(schemaWith(...lines), "protobuf");
  const bytes = transcode(
    snapshot(
      Array(2376).fill(0xff),
      lines.map((_, n) => n % 256),
    ),
  );
  expect(decodeBytes(createCodec("protobuf", schema), bytes).v19000).toBe(19_000 % 256);
  // The last field's tag, as a varint of 20,001 times 8.
  expect([...bytes.subarray(-4, -1)]).toEqual([0x88, 0xe2, 0x09]);
});

test("JSON keeps names, digits and values that are not finite", () => {
  const { transcode } = transcoderFor(
    schemaWith("uint64 a/b", "float32 速度", "uint8[2] raw", "bool off"),
    "json",
  );
  const payload = [...Array(8).fill(0xff), 0, 0, 0x80, 0xff, 1, 2];
  expect(textOf(transcode(snapshot([0b0111], payload)))).toBe(
    '{"a/b":18446744073709551615,"速度":"-Infinity","raw":[1,2]}',
  );
});

test.each(["protobuf", "json"])("a schema that multiplies itself is refused as %s", (format) => {
  const types = Array.from({ length: 40 }, (_, n) => {
    const inner = n < 39 ? `T${n + 1}` : "uint8";
    return `${"=".repeat(59)}\nMSG: T${n}\n${inner} a\n${inner} b`;
  });
  expect(() => transcoderFor(schemaWith("T0 t", ...types), format)).toThrow("over 200000 fields");
});

test.each([
  ["robot/state.Arm/", 'robot/state."Arm/Speed"'],
  ['robot/state."2nd.g', 'robot/state."2nd.gear"'],
  ["2nd.gear", 'robot/state."2nd.gear"'],
  ["robot/state.速", "robot/state.速度"],
])("%s is completed", (typed, path) => {
  const topics = new Map([["robot/state", createCodec("data_tamer", ODD).type]]);
  expect(suggestPaths(typed, topics, new Map(), () => true)).toEqual([path]);
});
