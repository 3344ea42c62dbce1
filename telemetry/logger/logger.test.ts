import { readFileSync } from "node:fs";

import { describe, expect, test, vi } from "vitest";

import { decodeBytes } from "../../engine/codecs/codec";
import { createCodec } from "../../engine/codecs/registry";
import { schemaOf } from "../../engine/data-tamer/ros-messages";
import { openPath, readAll } from "../../engine/formats/testing/recordings";
import { corpusPath, skipCorpus } from "../../test/helpers/corpus";
import { now } from "./clock";
import { hashText, unorderedMapOrder } from "./libstdcxx";
import { ChannelRegistry } from "./registry";
import { arrayOf, BASIC_TYPES, customType } from "./types";

const Vec3 = customType("Vec3", { x: "float64", y: "float64", z: "float64" });
const Quat = customType("Quat", { w: "float32", x: "float32", y: "float32", z: "float32" });
const Pose = customType("Pose", { pos: Vec3, rot: Quat });
const Wheel = customType("Wheel", { id: "uint8", rpm: "float64", slip: "bool", ticks: "int64" });
const Plan = customType("Plan", {
  rev: "uint16",
  points: arrayOf(Vec3),
  wheels: arrayOf(Wheel, 2),
});

/** As the C++ program registered them. */
const CHANNELS = {
  basic: Object.fromEntries(BASIC_TYPES.map((type) => [`v_${type}`, type])),
  "robot/state": {
    pose: Pose,
    "imu/accel": arrayOf("float64", 3),
    ranges: arrayOf("float32"),
    wheels: arrayOf(Wheel, 2),
    seq: "uint32",
  },
  planner: { plan: Plan, goals: arrayOf(Pose), raw: arrayOf("uint8"), adc: arrayOf("int16", 4) },
  controller: {
    setpoint: "float64",
    measured: "float64",
    cycle: "uint64",
    saturated: "bool",
    torques: arrayOf("float64", 32),
    tip: Vec3,
    faults: arrayOf("int32"),
  },
};

function keeping() {
  const kept = [];
  const registry = new ChannelRegistry();
  registry.addSink({
    push: (snapshot) => kept.push({ ...snapshot, data: snapshot.data.slice() }) > 0,
  });
  const decoded = () =>
    kept.map(({ schema: { name, hash, text }, data }) =>
      decodeBytes(createCodec("data_tamer", schemaOf(name, hash, text)), data),
    );
  return { registry, kept, decoded, channel: registry.channel("c") };
}

describe.skipIf(skipCorpus)("beside the C++ library", () => {
  const revive = (_key, value) =>
    typeof value !== "string"
      ? value
      : /^-?\d+$/.test(value)
        ? BigInt(value)
        : /^(?:NaN|-?Infinity)$/.test(value)
          ? Number(value)
          : value;

  test.each(["basic", "nested", "compressed"])(
    "%s has the same text, hash and bytes",
    async (file) => {
      const expected = JSON.parse(
        readFileSync(corpusPath(`datatamer/${file}.expected.json`), "utf8"),
        revive,
      );
      const { registry, kept } = keeping();
      let values;
      for (const { name, hash, schemaText } of expected.channels) {
        const channel = registry.channel(name);
        for (const [field, type] of Object.entries(CHANNELS[name]))
          channel.register(field, type, () => values[field]);
        expect(channel.schema).toEqual({ name, hash, text: schemaText });
      }
      for (const snapshot of expected.snapshots) {
        const channel = registry.channel(snapshot.channel);
        values = snapshot.values;
        for (const field of Object.keys(CHANNELS[channel.name]))
          channel.setEnabled(field, !snapshot.disabled.includes(field));
        channel.takeSnapshot(snapshot.timestampNs);
      }
      const theirs = await readAll((await openPath(corpusPath(`datatamer/${file}.mcap`))).source);
      expect(
        new Map(kept.map(({ schema, time, data }) => [`${schema.name} ${time}`, data])),
      ).toEqual(new Map(theirs.map(({ topic, logTime, data }) => [`${topic} ${logTime}`, data])));
    },
  );
});

test("hashes and orders as a program built with GCC 12 does", () => {
  expect(hashText("关节/温度")).toBe(9450295695273490088n);
  expect(
    unorderedMapOrder(Array.from({ length: 40 }, (_, n) => `T${n}`))
      .join(" ")
      .replaceAll("T", ""),
  ).toBe(
    "39 38 36 35 34 37 33 32 31 30 12 14 8 16 7 6 10 5 4 9 3 13 25 2 29 1 17 0 11 24 15 18 22 19 21 23 20 26 27 28",
  );
});

test("values are set, disabled, disposed of and registered again", () => {
  const { channel, decoded } = keeping();
  const gain = channel.createValue("gain", "float64", 1);
  const ticks = channel.register("ticks", "int64", () => -5n);
  channel.takeSnapshot();
  gain.set(2);
  ticks.enabled = false;
  channel.takeSnapshot();
  gain.dispose();
  ticks.enabled = true;
  channel.takeSnapshot();
  expect(() => channel.createValue("gain", "int8", 3)).toThrow("it was a float64");
  channel.createValue("gain", "float64", 3);
  gain.dispose();
  channel.takeSnapshot();
  expect(decoded()).toEqual([
    { gain: 1, ticks: -5n },
    { gain: 2 },
    { ticks: -5n },
    { gain: 3, ticks: -5n },
  ]);
  expect(() => channel.register("late", "bool", () => true)).toThrow(
    "Cannot register late in c: the first snapshot has fixed the schema",
  );
});

test("a vector can outgrow the buffer, as a typed array or a plain one", () => {
  const { channel, decoded } = keeping();
  const list = channel.createValue("list", arrayOf("float32"), []);
  channel.createValue("after", "float64", 7);
  const long = Float32Array.from({ length: 5000 }, (_, n) => n);
  for (const value of [long.subarray(1), [...long, ...long, ...long], []]) {
    list.set(value);
    channel.takeSnapshot();
    expect(decoded().at(-1)).toEqual({ list: Float32Array.from(value), after: 7 });
  }
});

test.each([
  ["float64", undefined, "undefined does not fit float64"],
  ["uint8", 256, "256 does not fit uint8"],
  ["int32", 0.5, "0.5 does not fit int32"],
  ["uint64", -1n, "-1n does not fit uint64"],
  [arrayOf("int8", 2), [1], "[ 1 ] does not fit int8[2]"],
  [Pose, { pos: { x: 1, y: "2" } }, "in pos, in y, '2' does not fit float64"],
])("a value that is no %j is refused", (type, value, reason) => {
  const { channel, kept } = keeping();
  channel.createValue("v", type, value);
  expect(() => channel.takeSnapshot()).toThrow(`Cannot log v in c: ${reason}`);
  expect(kept).toEqual([]);
});

test("what a schema cannot say is refused at once", () => {
  const { channel, registry } = keeping();
  const read = () => 0;
  channel.register("a", Vec3, read);
  expect(() => channel.register("a", Vec3, read)).toThrow("registered already");
  expect(() => channel.register("a b", "int8", read)).toThrow("white space");
  expect(() => channel.register("b", "double", read)).toThrow("double is not a type");
  expect(() => channel.register("b", customType("Vec3", { x: "int8" }), read)).toThrow(
    "two different types",
  );
  expect(() => arrayOf("int8", 65_536)).toThrow("1 to 65535");
  expect(() => registry.channel("a\nb")).toThrow("line break");
  expect(() => channel.takeSnapshot(Date.now())).toThrow("bigint of nanoseconds");
  expect(channel.schema.text).toMatch(/\n\nVec3 a\n=+\nMSG: Vec3\n/);
});

test("a sink that drops a snapshot does not keep it from the others", () => {
  const { channel, kept } = keeping();
  const other = [];
  channel.addSink({ push: () => false });
  channel.addSink({ push: ({ time }) => other.push(time) > 0 });
  expect(channel.takeSnapshot(5n)).toBe(false);
  expect([kept.length, other]).toEqual([1, [5n]]);
});

test("the clock follows when the system's is set", () => {
  const later = Date.now() + 3_600_000;
  const wall = vi.spyOn(Date, "now").mockReturnValue(later);
  expect(Number(now() / 1000n) / 1000).toBeCloseTo(later, 0);
  wall.mockRestore();
});
