import { parse } from "@foxglove/rosmsg";
import { MessageReader } from "@foxglove/rosmsg-serialization";
import { expect, test } from "vitest";

import { textOf } from "../../util/bytes";
import { decodeAll, fileOf, openBytes, openFiles, readAll } from "../testing/recordings";
import {
  times,
  uint,
  ULOG_COUNTER,
  ulogCount,
  ulogFile,
  ulogMessage as message,
} from "../testing/writers";

const keyed = (kind, key, value) => message(kind, [key.length], key, value);
const flags = (incompatible, appendedAt = 0) =>
  message("B", uint(0, 8), uint(incompatible, 8), uint(appendedAt, 8), Buffer.alloc(16));

async function countsIn(bytes) {
  const { source, problems } = await openBytes(bytes);
  return { counts: (await decodeAll(source, problems)).map((each) => each.message.n), problems };
}

test("nested formats, padding, text, instances, parameters and log lines", async () => {
  const report = (rpm, name) => [uint(rpm, 2), name, [9]];
  const { source, problems } = await openBytes(
    ulogFile(
      message(
        "F",
        "status:uint64_t timestamp;report[2] esc;report main;bool ok;uint8_t[3] _padding0;",
      ),
      message("F", "report:uint16_t rpm;char[3] name;uint8_t[1] _padding0;"),
      keyed("I", "char[3] sys_name", "PX4"),
      keyed("P", "int32_t SYS_ID", uint(4, 4)),
      message("A", [1], uint(0, 2), "status"),
      message(
        "D",
        uint(0, 2),
        uint(5, 8),
        ...report(1, "a\0x"),
        ...report(2, "bcd"),
        ...report(3, "\0\0\0"),
        [1],
      ),
      keyed("P", "int32_t SYS_ID", uint(5, 4)),
      message("L", "3", uint(6, 8), "[nav] lost"),
      message("C", "6", uint(1, 2), uint(7, 8), "tagged"),
    ),
  );
  const esc = [
    { rpm: 1, name: "a" },
    { rpm: 2, name: "bcd" },
  ];
  expect(await decodeAll(source, problems)).toEqual([
    {
      topic: "status/1",
      logTime: 5000n,
      message: { timestamp: 5n, esc, main: { rpm: 3, name: "" }, ok: true },
    },
    {
      topic: "log_messages",
      logTime: 6000n,
      message: expect.objectContaining({ level: 4, name: "nav" }),
    },
    {
      topic: "log_messages",
      logTime: 7000n,
      message: expect.objectContaining({ level: 2, message: "tagged" }),
    },
  ]);
  // Converted to MCAP, it has to be ROS 1 to other readers too.
  const stock = new MessageReader(parse(textOf(source.info.channels[0].schema.data)));
  expect(stock.readMessage((await readAll(source))[0].data)).toMatchObject({ esc, ok: true });
  expect(source.info).toMatchObject({
    profile: "ulog",
    parameters: new Map([["SYS_ID", 4]]),
    metadata: [
      { name: "info", values: new Map([["sys_name", "PX4"]]) },
      { name: "parameter changes", values: new Map([["SYS_ID at 0.000005000", "5"]]) },
    ],
  });
  expect(problems).toEqual([]);
});

test("a log cut in mid-message keeps all whole messages", async () => {
  expect(await countsIn(ulogFile(...ULOG_COUNTER, ...times(3, ulogCount)).subarray(0, -2))).toEqual(
    {
      counts: [0, 1],
      problems: [expect.stringContaining("ends in the middle of a message")],
    },
  );
});

test("appended data is read, although the message before it is unfinished", async () => {
  const start = (at) =>
    ulogFile(flags(1, at), ...ULOG_COUNTER, ulogCount(0), ulogCount(1).subarray(0, 6));
  const bytes = Buffer.concat([start(start(0).length), ulogCount(2)]);
  expect(await countsIn(bytes)).toEqual({ counts: [0, 2], problems: [] });
});

test("after damage, reading goes on from the next sync message", async () => {
  const sync = message("S", [0x2f, 0x73, 0x13, 0x20, 0x25, 0x0c, 0xbb, 0x12]);
  expect(
    await countsIn(
      ulogFile(...ULOG_COUNTER, ulogCount(0), Buffer.alloc(50, 0xff), sync, ulogCount(1)),
    ),
  ).toEqual({
    counts: [0, 1],
    problems: [expect.stringContaining("50 bytes are damaged")],
  });
});

test("a format that contains itself costs its own topic, and an unknown flag the file", async () => {
  const loop = [message("F", "loop:loop inner;"), message("A", [0], uint(1, 2), "loop")];
  expect(await countsIn(ulogFile(...loop, ...ULOG_COUNTER, ulogCount(0)))).toEqual({
    counts: [0],
    problems: [expect.stringContaining("loop cannot be read: it nests deeper")],
  });
  await expect(openBytes(ulogFile(flags(2)))).rejects.toThrow("newer ULog reader");
});

test("messages stamped 0 throughout a log do not make a seek read all of it", async () => {
  const stamp = (n) => (n % 3 === 0 ? 0 : 1e8 + n * 100);
  const file = fileOf(
    ulogFile(...ULOG_COUNTER, Buffer.concat(times(300_000, (n) => ulogCount(n, stamp(n))))),
  );
  let bytesRead = 0;
  const read = (offset, length) => ((bytesRead += length), file.read(offset, length));
  const { source } = await openFiles([{ ...file, read }]);
  bytesRead = 0;
  const time = BigInt(stamp(200_000)) * 1000n;
  expect(await readAll(source, { start: time, end: time })).toHaveLength(1);
  expect(bytesRead).toBeLessThan(file.size / 4);
});
