import { parse } from "@foxglove/rosmsg";
import { MessageWriter as Ros1Writer } from "@foxglove/rosmsg-serialization";
import { MessageWriter as CdrWriter } from "@foxglove/rosmsg2-serialization";
import protobuf from "protobufjs";
import descriptor from "protobufjs/ext/descriptor.js";
import { expect, test } from "vitest";

import { encodeText, textOf } from "../../util/bytes";
import { decodeBytes } from "../codec";
import { createCodec } from "../registry";
import { createEncoder } from ".";
import { conform } from "./conform";
import { templateOf } from "./template";

const TEXT = `bool on\nstring name\nint64 big\nuint8[] data\nInner[] list\nfloat32[2] pair\nint16 last
${"=".repeat(80)}\nMSG: pkg/Inner\nuint8 small\nfloat64 wide`;
const MESSAGE = {
  on: true,
  name: "x".repeat(401),
  big: -(2n ** 62n) - 1n,
  data: Uint8Array.of(1, 2, 3),
  list: [
    { small: 1, wide: 0.1 },
    { small: 2, wide: -Infinity },
  ],
  pair: [0.5, 2],
  last: -2,
};
const schemaOf = (encoding, text = TEXT) => ({ name: "pkg/All", encoding, data: encodeText(text) });
const { type } = createCodec("cdr", schemaOf("ros2msg"));

test.each([
  ["ros1", "ros1msg", new Ros1Writer(parse(TEXT))],
  ["cdr", "ros2msg", new CdrWriter(parse(TEXT, { ros2: true }))],
])("%s is written as the stock writer does", (encoding, schemaEncoding, writer) => {
  const encode = createEncoder(encoding, schemaOf(schemaEncoding));
  expect([...encode(MESSAGE)]).toEqual([...writer.writeMessage(MESSAGE)]);
});

test("Protobuf reads back as it was given", () => {
  const { root } = protobuf.parse(
    'syntax = "proto3"; package p; message M { int64 big_one = 1; repeated N list = 2; } message N { string a = 1; }',
    { keepCase: true },
  );
  const data = descriptor.FileDescriptorSet.encode(
    root.resolveAll().root.toDescriptor("proto3"),
  ).finish();
  const schema = { name: "p.M", encoding: "protobuf", data };
  const message = { big_one: 2n ** 60n + 1n, list: [{ a: "x" }] };
  expect(
    decodeBytes(createCodec("protobuf", schema), createEncoder("protobuf", schema)(message)),
  ).toEqual(message);
});

test("JSON has all the digits of a 64-bit integer", () => {
  expect(textOf(createEncoder("json")({ id: 2n ** 63n }))).toBe('{"id":9223372036854775808}');
});

test.each([
  [{ on: 1 }, "on must be true or false"],
  [{ list: [{ small: 1.5 }] }, "list[0].small must be a whole number from 0 to 255"],
  [{ list: [{ wide: "1" }] }, "list[0].wide must be a number"],
  [{ pair: [1] }, "pair must be 2 long"],
  [{ nmae: "" }, "nmae is not a field of pkg/All"],
  [[], "The message must be an object"],
])("%j is refused", (message, reason) => {
  expect(() => conform(message, type, true)).toThrow(reason);
});

test("a time can be written in ROS's own words", () => {
  const stamped = createCodec("cdr", schemaOf("ros2msg", "builtin_interfaces/Time stamp")).type;
  expect(conform({ stamp: { sec: 1, nanosec: 2 } }, stamped, true)).toEqual({
    stamp: { sec: 1, nsec: 2 },
  });
});

test("a template has every field, and is valid", () => {
  const template = templateOf(type);
  expect(template).toMatchObject({ on: false, data: [], list: [{ small: 0 }], pair: [0, 0] });
  expect(() => conform(template, type, true)).not.toThrow();
});

test("text is measured in bytes", () => {
  const schema = schemaOf("ros2msg");
  const bytes = createEncoder("cdr", schema)({ name: "größe", last: 1 });
  expect(decodeBytes(createCodec("cdr", schema), bytes)).toMatchObject({ name: "größe", last: 1 });
});
