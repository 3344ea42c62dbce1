import { describe, expect, test, vi } from "vitest";

import { decodeAll, openBytes } from "../testing/recordings";
import { times } from "../testing/writers";

const at = (iso, nanos = 0n) => BigInt(Date.parse(iso)) * 1_000_000n + nanos;

async function read(bytes, options) {
  const { source, problems } = await openBytes(bytes, { timezone: "UTC", ...options });
  const all = await decodeAll(source, problems);
  return {
    times: all.map(({ logTime }) => logTime),
    messages: all.map(({ message }) => message),
    problems,
  };
}

describe("CSV", () => {
  const CLEAN =
    'time,speed,état\n1700000000.25,1.5,"à, ""b"""\n1700000001.123456789,-1234.5,idle\n';
  const SEMICOLONS =
    'time;speed;état\n1700000000,25;1,5;"à, ""b"""\n1700000001,123456789;-1.234,5;idle\n';

  test.each(
    Object.entries({
      clean: CLEAN,
      "a byte-order mark": `\uFEFF${CLEAN}`,
      "UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
      "UTF-16 without a mark": Buffer.from(CLEAN, "utf16le").swap16(),
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      "CR, and none at the end": CLEAN.trim().replaceAll("\n", "\r"),
      "semicolons and decimal commas": SEMICOLONS,
      "a sep line": `sep=;\n${SEMICOLONS}`,
      "blank rows": CLEAN.replaceAll("\n", "\n,,\n\n"),
      "a title": `Test run, by the lab\nRecorded,2024-03-15\n\n${CLEAN}`,
      "a trailing delimiter": CLEAN.replaceAll("\n", ",\n"),
      "a repeated header": `${CLEAN}time,speed,état\n`,
      "accountants' numbers": CLEAN.replace("-1234.5", '"(1,234.5)"').replace("1.5", "１．５"),
    }),
  )("with %s", async (_name, bytes) => {
    expect(await read(bytes)).toEqual({
      times: [1700000000250000000n, 1700000001123456789n],
      messages: [
        { speed: 1.5, état: 'à, "b"' },
        { speed: -1234.5, état: "idle" },
      ],
      problems: [],
    });
  });

  test("Latin-1 is read with a warning, also among UTF-8, and another encoding can be named", async () => {
    const mixed = Buffer.concat([Buffer.from("t,a\n1,é\n"), Buffer.from("2,é\x80\n", "latin1")]);
    expect(await read(mixed)).toMatchObject({
      messages: [{ a: "é" }, { a: "é€" }],
      problems: [expect.stringContaining("not UTF-8")],
    });
    const cyrillic = Buffer.from("t,a\n1,\xc4\xe0\n", "latin1");
    expect(await read(cyrillic, { encoding: "windows-1251" })).toMatchObject({
      messages: [{ a: "Да" }],
      problems: [],
    });
  });

  test.each([
    ["%time", "1710496800000000001", at("2024-03-15T10:00Z", 1n)],
    ["stamp", "1710496800000", at("2024-03-15T10:00Z")],
    ["Time (ms)", "1.5e3", 1_500_000_000n],
    ["timeUs", "7", 7000n],
    ["when", "2024-03-15T11:00:00.5+01:00", at("2024-03-15T10:00:00.5Z")],
    ["Datum", "01.03.2024 10:00", at("2024-03-01T10:00Z")],
    ["date", "3/15/2024 1:00:00 PM", at("2024-03-15T13:00Z")],
    ["Date,Time", "2024-03-15,10:00:00", at("2024-03-15T10:00Z")],
    ["time", "00:01:02.5", 62_500_000_000n],
    ["time", "45366.5", at("2024-03-15T12:00Z"), { timeUnit: "serial" }],
    ["date", "01/02/2024", at("2024-01-02T00:00Z"), { dateOrder: "mdy" }],
    ["lap", "3", 3_000_000_000n, { timeColumn: "lap" }],
  ])("the time column %s can hold %s", async (header, cell, time, options) => {
    expect(await read(`x,${header}\n1,${cell}\n`, options)).toEqual({
      times: [time],
      messages: [{ x: 1 }],
      problems: [],
    });
  });

  test("gaps, special values, large integers and awkward names", async () => {
    const { messages } = await read(
      't,a,a,__proto__,\n1,NaN,2343141149457253134,TRUE,"x\ny"\n2,n/a,,false,007\n3,1,1,,z',
    );
    expect(messages.slice(0, 2)).toEqual([
      { a: NaN, a_2: 2343141149457253134n, ["__proto__"]: true, column5: "x\ny" },
      { ["__proto__"]: false, column5: "007" },
    ]);
  });

  test.each([
    ["t;a\n1;1,234\n", '"1,234" on line 2 can have a decimal or a thousands mark'],
    ["timestamp,a\n1000,1\n5000,2\n", "names no unit"],
    ["time,a\n45366.41,1\n", "names no unit"],
    ["t,a\n1,1\n2,2\nTotal,3\n", '1 row without a readable time, skipped: "Total" on line 4'],
    ["t,a\n1,1\n2,2\n3,1,5\n", "more cells than the header"],
    ['t,a\n1,1\n2,"open\n3,3\n', "the quote on line 3 is never closed"],
  ])("%j is read with a warning", async (text, warning) => {
    expect((await read(text)).problems).toEqual([expect.stringContaining(warning)]);
  });

  test.each([
    ["date,a\n01/02/2024,1\n", "can start with its day or its month"],
    ["x,y\n1,2\n", "no time column among x, y"],
    ["time,a\n", "one line only"],
    ["Dear reader\nHello\n", "neither lines with a timestamp"],
    ["\x00\x01\x02\x03\x04\x05", "not a recording in a known format"],
  ])("%j is refused", async (text, cause) => {
    await expect(read(text)).rejects.toThrow(cause);
  });

  test("rows and characters are whole across the reads of a large file", async () => {
    const rows = times(40_000, (n) => `${n}.5,"${"é".repeat(n % 40)}\r\n${n}"`);
    const { messages, problems } = await read(`t,text\r\n${rows.join("\r\n")}`);
    expect(messages.findIndex(({ text }, n) => text !== `${"é".repeat(n % 40)}\n${n}`.trim())).toBe(
      -1,
    );
    expect([messages.length, problems]).toEqual([40_000, []]);
  });
});

describe("text logs", () => {
  test.each([
    ["2024-03-15 10:00:00.123456789123 up", at("2024-03-15T10:00Z", 123456789n)],
    ["[node] 2024-03-15 10:00:00,5 up", at("2024-03-15T10:00:00.5Z")],
    ["2024/03/15 10:00:00 up", at("2024-03-15T10:00Z")],
    ["2024-03-15T18:00:00+08:00 up", at("2024-03-15T10:00Z")],
    ["I0315 10:00:00.250000 77 a.cc:1] since 2020-01-01 00:00:00", at("2024-03-15T10:00:00.25Z")],
    ["Jan  2 10:00:00 host up", at("2025-01-02T10:00Z")],
    ["08:00:00.500 up", at("2024-03-16T08:00:00.5Z")],
    ["[INFO] [1710496800.5] [node]: up", at("2024-03-15T10:00:00.5Z")],
  ])("the time of %j", async (line, time) => {
    expect(await read(line, { name: "robot_2024031509.log" })).toMatchObject({
      times: [time],
      problems: [],
    });
  });

  test("a time without a zone is in the one that is named, summer time included", async () => {
    const text = "2024-01-15 10:00:00 a\n2024-07-15 10:00:00 b";
    expect((await read(text, { timezone: "Europe/Berlin" })).times).toEqual([
      at("2024-01-15T09:00Z"),
      at("2024-07-15T08:00Z"),
    ]);
    await expect(read(text, { timezone: "Mars" })).rejects.toThrow('"Mars" is unknown');
  });

  test("the date comes from the first line, and moves on at midnight", async () => {
    const { times } = await read(
      "Started 2023/12/31 23:00:00\n23:59:59.0 a\n00:00:01.0 b\n23:59:59.5 late",
    );
    expect(times.slice(1)).toEqual(
      ["2023-12-31T23:59:59Z", "2023-12-31T23:59:59.5Z", "2024-01-01T00:00:01Z"].map((each) =>
        at(each),
      ),
    );
  });

  test("without any hint, the date is the latest that is not in the future", async () => {
    const now = vi.spyOn(Date, "now").mockReturnValue(Date.parse("2025-02-01T00:00Z"));
    const result = await read("Mar 15 10:00:00 up");
    now.mockRestore();
    expect(result).toMatchObject({
      times: [at("2024-03-15T10:00Z")],
      problems: [expect.stringContaining("full date")],
    });
  });

  test.each([
    "Starting, please wait\n2024-03-15 10:00:00,123 INFO a\n2024-03-15 10:00:01,123 INFO b",
    "  call(a, b)\n2024-03-15 10:00:00 INFO x, y\n2024-03-15 10:00:01 INFO x, y",
    "[2024-03-15 10:00:00] speed, time\n[2024-03-15 10:00:01] 1.5, 2\n[2024-03-15 10:00:02] 1.5, 3",
  ])("%j is no table", async (text) => {
    expect((await read(text)).messages.map(({ message }) => message)).toEqual(text.split("\n"));
  });

  test("levels, colours, and lines without a stamp", async () => {
    const { times, messages } = await read(
      "banner\n2024-03-15 10:00:00 \x1b[31mERROR\x1b[0m WARN x\n\n  at main\n2024-03-15 10:00:01 no error\nW20240315 10:00:02.0 7 nav.cc:12] y",
    );
    expect(times.map((time) => Number(time - times[0]) / 1e9)).toEqual([0, 0, 0, 1, 2]);
    expect(messages).toMatchObject([
      { level: 2, message: "banner" },
      { level: 4, message: "2024-03-15 10:00:00 ERROR WARN x" },
      { level: 4, message: "  at main" },
      { level: 2 },
      { level: 3, file: "nav.cc", line: 12 },
    ]);
  });
});
