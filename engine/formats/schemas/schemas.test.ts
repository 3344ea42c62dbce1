import { CdrWriter } from "@foxglove/cdr";
import { parse } from "@foxglove/rosmsg";
import { expect, test } from "vitest";

import { typeFromText } from "../../codecs/ros/definitions";
import { joinSections } from "../../codecs/ros/msg-text";
import { bindPath } from "../../paths/bind";
import { parsePath } from "../../paths/parse";
import { ChannelCodecs } from "../../codecs/registry";
import { encodeText, textOf } from "../../util/bytes";
import { makeMcap } from "../testing/mcap";
import { decodeAll, openBytes } from "../testing/recordings";
import { bundledLibraries } from "./bundled";

/** One message on each channel, given as `[schema, data, encoding]`. */
async function decode(...entries) {
  const channels = entries.map(([schema, , encoding = "cdr"], n) => ({
    topic: `/${n}`,
    encoding,
    schema,
  }));
  const { source, problems } = await openBytes(
    await makeMcap(
      channels,
      entries.map(([, data], n) => [n, n + 1, data]),
    ),
  );
  const messages = (await decodeAll(source, problems)).map(({ message }) => message);
  return { messages, problems, channels: source.info.channels };
}
const cdr = () => new CdrWriter();

test.each([1, 2])("the bundled types of ROS %i are closed under references", async (version) => {
  for (const library of await bundledLibraries(version)) {
    expect(library.size).toBeGreaterThan(140);
    const fields = [...library.keys()].map((name, n) => `${name} f${n}`).join("\n");
    const schema = { name: "all/All", data: encodeText(joinSections(fields, library)) };
    expect(typeFromText(schema, version).fields).toHaveLength(library.size);
  }
});

test("an empty definition is valid, unless the messages have content", async () => {
  const { messages, problems } = await decode(
    [["std_msgs/msg/Empty", "ros2msg", ""], cdr().uint8(0).data],
    [["std_msgs/msg/String", "ros2msg", ""], cdr().string("hello").data],
    [["my/msg/Odd", "ros2msg", ""], cdr().string("hello").data],
  );
  expect(messages).toEqual([{}, { data: "hello" }, undefined]);
  expect(problems).toEqual([
    expect.stringContaining("/2 cannot be decoded: the recording has no definition"),
  ]);
});

test("a schema with only a name is looked up, in the distribution that the message fits", async () => {
  const range = () => cdr().int32(1).uint32(2).string("f").uint8(0).float32Array([1, 2, 3, 4]);
  const blank = ["sensor_msgs/msg/Range", "", ""];
  expect((await decode([blank, range().data])).messages[0]).toMatchObject({ range: 4 });
  const { messages, problems, channels } = await decode([blank, range().float32(5).data]);
  expect(messages[0]).toMatchObject({ header: { stamp: { sec: 1, nsec: 2 } }, variance: 5 });
  expect(problems).toEqual([]);
  expect(parse(textOf(channels[0].schema.data), { ros2: true })[1].name).toBe("std_msgs/Header");
});

test("JSON without a schema gets one from its first message, which allows further fields", async () => {
  const { messages, channels } = await decode([undefined, '{"a":{"b":[1]}}', "json"]);
  expect(messages).toEqual([{ a: { b: [1] } }]);
  const { type } = new ChannelCodecs(expect.unreachable).get(channels[0]);
  expect(bindPath(parsePath("/0.a.b[0]"), type, new Map()).type.kind).toBe("number");
  expect(bindPath(parsePath("/0.a.later"), type, new Map()).type.kind).toBe("unknown");
});

test("a service's definition gives the type of its events", async () => {
  const text = `${"=".repeat(80)}\nSRV: pkg/srv/AddTwoInts\nint64 a\nint64 b\n---\nint64 sum\n`;
  const event = cdr().uint8(1).int32(3).uint32(4).uint8Array(new Uint8Array(16)).int64(9n);
  event.sequenceLength(1).int64(2n).int64(3n).sequenceLength(0);
  const { messages } = await decode([["pkg/srv/AddTwoInts_Event", "ros2msg", text], event.data]);
  expect(messages).toMatchObject([
    { info: { event_type: 1, sequence_number: 9n }, request: [{ a: 2n, b: 3n }], response: [] },
  ]);
});

test("dependencies come from other channels or the bundled types, or else that topic fails", async () => {
  const { messages, problems } = await decode(
    [
      ["my/msg/Outer", "ros2msg", "std_msgs/Header header\nInner inner"],
      cdr().int32(1).uint32(2).string("f").int32(7).data,
    ],
    [["my/msg/Inner", "ros2msg", "int32 n"], cdr().int32(8).data],
    [["my/msg/Broken", "ros2msg", "Lost lost"], cdr().int32(8).data],
  );
  const header = { stamp: { sec: 1, nsec: 2 }, frame_id: "f" };
  expect(messages).toEqual([{ header, inner: { n: 7 } }, { n: 8 }, undefined]);
  expect(problems).toEqual(["/2 cannot be decoded: the definition of my/Lost is missing"]);
});
