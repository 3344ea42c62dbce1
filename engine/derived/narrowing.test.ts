import { parse } from "@foxglove/rosmsg";
import { MessageWriter } from "@foxglove/rosmsg2-serialization";
import { expect, test } from "vitest";

import { decodeBytes } from "../codecs/codec";
import { createCodec } from "../codecs/registry";
import { batchOf, messagesOf } from "../source/batch";
import { encodeText } from "../util/bytes";
import { narrowInput } from "./narrowing";

const TEXT = `string label
builtin_interfaces/Time stamp
uint8[] blob
bool ok
Point at
int64 id
${"=".repeat(80)}
MSG: pkg/Point
float32 x
int16 y`;
const schema = { name: "pkg/Thing", encoding: "ros2msg", data: encodeText(TEXT) };
const CHANNEL = { id: 7, topic: "/thing", encoding: "cdr", schema, messageCount: 1 };
const STAMP = `\n${"=".repeat(80)}\nMSG: builtin_interfaces/Time\nint32 sec\nuint32 nanosec`;
const data = new MessageWriter(parse(TEXT + STAMP, { ros2: true })).writeMessage({
  label: "door",
  stamp: { sec: 3, nsec: 4, nanosec: 4 },
  blob: [1, 2, 3],
  ok: true,
  at: { x: 0.5, y: -2 },
  id: 9n,
});
const WHOLE = decodeBytes(createCodec("cdr", schema), data);

function given(reads, payload = data) {
  const { channels, pack } = narrowInput([CHANNEL], reads);
  const batch = batchOf([{ channelId: 7, logTime: 5n, publishTime: 6n, data: payload }]);
  const [message] = messagesOf(pack(batch));
  expect(message).toMatchObject({ channelId: 7, logTime: 5n, publishTime: 6n });
  return decodeBytes(createCodec(channels[0].encoding, channels[0].schema), message.data);
}

test("a transform gets only the numbers that it reads", () => {
  expect(given([["at", "y", "toFixed"], ["ok"], ["stamp"], ["absent"]])).toEqual({
    stamp: { sec: 3, nsec: 4 },
    ok: true,
    at: { y: -2 },
  });
  expect(given([["at", "hasOwnProperty"]])).toEqual({ at: { x: 0.5, y: -2 } });
  expect(given([["at", "absent"]])).toEqual({ at: {} });
  expect(given([])).toEqual({});
});

test.each([[undefined], [[[]]], [[["label"]]], [[["blob", "length"]]], [[["ok"], ["id"]]]])(
  "reading %j needs the whole message",
  (reads) => expect(given(reads)).toEqual(WHOLE),
);

test("a malformed message stays malformed", () => {
  expect(() => given([["at", "x"]], data.subarray(0, 12))).toThrow();
});
