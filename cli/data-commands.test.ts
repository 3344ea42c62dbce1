import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { beforeEach, describe, expect, test } from "vitest";

import { makeMcap, numbered, TWO_TOPICS } from "../engine/formats/testing/mcap";
import { temporaryFolder } from "../engine/formats/testing/recordings";
import { cdrInt32, makeBag } from "../engine/formats/testing/writers";
import { serve } from "../engine/source/testing/server";
import { sightline } from "./testing/run";

const SECOND = 1_000_000_000n;
let cwd;
const run = (line) => sightline(line.split(" "), { cwd });
const put = (name, bytes) => writeFileSync(join(cwd, name), bytes);
const linesOf = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const counting = (options) =>
  makeMcap(
    TWO_TOPICS,
    numbered(6, (n) => BigInt(100 + n) * SECOND),
    options,
  );

beforeEach(async () => {
  cwd = temporaryFolder();
  put("in.mcap", await counting());
});

describe("info", () => {
  test("prints a table, or JSON", async () => {
    expect((await run("info in.mcap")).stdout).toMatch(/Duration +5.000 s[^]*\/a +3 +0.6 Hz/);
    expect(linesOf(await run("info in.mcap --json"))).toMatchObject([
      {
        messages: 6,
        startNs: "100000000000",
        endNs: "105000000000",
        topics: { "/a": { schema: "", count: 3 }, "/b": { schema: "", count: 3 } },
        problems: [],
      },
    ]);
  });

  test("counts the messages that can be read, and names the damage", async () => {
    const bytes = Buffer.from(await counting({ chunkSize: 1 }));
    put("bad.mcap", bytes.fill("x", bytes.indexOf('{"n":5}'), bytes.indexOf('{"n":5}') + 1));
    const result = await run("info bad.mcap --json");
    expect(linesOf(result)).toMatchObject([
      { messages: 5, endNs: "104000000000", problems: [expect.stringContaining("CRC")] },
    ]);
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining("CRC") });
  });

  test("control codes in a topic's name do not reach the terminal", async () => {
    put("odd.mcap", await makeMcap([{ topic: "/a\x1b[2J\n" }], []));
    expect((await run("info odd.mcap")).stdout).toContain("/a\\x1b[2J\\x0a");
  });
});

describe("cat", () => {
  test("selects topics and times, also from a URL", async () => {
    const url = await serve(await counting({ compression: "zstd" }));
    expect(linesOf(await run(`cat ${url} --topic /b --start 1.5 --end 5`))).toEqual([
      { topic: "/b", logTime: "103000000000", message: { n: 3 } },
      { topic: "/b", logTime: "105000000000", message: { n: 5 } },
    ]);
  });

  test("says why a start past the end gives nothing", async () => {
    expect(await run("cat in.mcap --start 102")).toMatchObject({
      code: 0,
      stdout: "",
      stderr: expect.stringContaining("past the end of the recording, which lasts 5 s"),
    });
    expect((await run("cat in.mcap --start 5")).stderr).toBe("");
  });

  test.each(["lz4", "bz2"])("finds the %s library beside the bundle", async (compression) => {
    put("in.bag", makeBag(compression, 2));
    expect(linesOf(await run("cat in.bag")).map(({ message }) => message.data)).toEqual([0, 1]);
  });

  test("counts malformed messages, and prints the bytes of a topic without a definition", async () => {
    const channels = ["ros2msg", ""].map((kind) => ({
      topic: `/${kind}`,
      encoding: "cdr",
      schema: ["a/msg/B", kind, kind && "int32 n"],
    }));
    channels[1].schema[0] = "a/msg/Unknown";
    put(
      "bad.mcap",
      await makeMcap(channels, [
        [0, 1, "x"],
        [0, 2, "y"],
        [0, 3, cdrInt32(7)],
        [1, 4, "abc"],
      ]),
    );
    const result = await run("cat bad.mcap");
    expect(linesOf(result).map(({ message }) => message)).toEqual([{ n: 7 }, "YWJj"]);
    expect(result).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("2 malformed messages"),
    });
  });

  test("a later part of a split bag can take the latched topics of the earlier ones", async () => {
    const channels = [{ topic: "/tf_static" }, { topic: "/a" }];
    put(
      "run_0.mcap",
      await makeMcap(
        channels,
        [
          [0, 1, "1"],
          [1, 2, "2"],
        ],
        { profile: "ros2" },
      ),
    );
    put("run_1.mcap", await makeMcap(channels, [[1, 10, "3"]], { profile: "ros2" }));
    expect((await run("cat run_1.mcap")).stderr).toContain("--latched");
    expect(linesOf(await run("cat run_1.mcap --latched"))).toEqual([
      { topic: "/tf_static", logTime: "10", message: 1 },
      { topic: "/a", logTime: "10", message: 3 },
    ]);
  });
});

describe("export", () => {
  test("writes a column for each path and a row for each message", async () => {
    expect((await run("export in.mcap --path /a.n --path /b.n.@mul(2) --end 1")).stdout).toBe(
      "time,/a.n,/b.n.@mul(2)\n100.000000000,0,\n101.000000000,,2\n",
    );
  });

  test("keeps large integers exact, and formulas as text", async () => {
    const message = '{"id":2343141149457253134,"text":"=SUM(A1,\\"x\\")","minus":-1,"list":[1,2]}';
    put("odd.mcap", await makeMcap([{ topic: "/a" }], [[0, 1, message]]));
    await run(
      "export odd.mcap --path /a.id --path /a.text --path /a.minus --path /a.list[:] -o out.csv",
    );
    expect(readFileSync(join(cwd, "out.csv"), "utf8").split("\n")[1]).toBe(
      `0.000000001,2343141149457253134,"'=SUM(A1,""x"")",-1,"[1,2]"`,
    );
  });

  test("reads its own output", async () => {
    await run("export in.mcap --path /a.n -o out.csv");
    expect(linesOf(await run("cat out.csv"))[1]).toEqual({
      topic: "out.csv",
      logTime: "102000000000",
      message: { "/a.n": 2 },
    });
    put("plain.csv", "t,x\n1,5\n");
    expect((await run("export plain.csv --path plain.csv.x")).stdout).toContain("1.000000000,5");
  });
});

describe("convert", () => {
  test("merges, trims and repairs", async () => {
    put("cut.bag", makeBag("none", 4, "die"));
    const selection = "--topic /a --end 2";
    const before = await run(`cat in.mcap cut.bag ${selection}`);
    expect(
      (await run(`convert in.mcap cut.bag out.mcap --compression lz4 --chunk-size 50 ${selection}`))
        .code,
    ).toBe(0);
    expect(linesOf(before)).toHaveLength(4);
    expect((await run("cat out.mcap")).stdout).toBe(before.stdout);
    expect((await run("info out.mcap")).stderr).not.toContain("scanned");
  });

  test("replaces a file only by force, and an input never", async () => {
    put("out.mcap", "precious");
    symlinkSync("in.mcap", join(cwd, "alias.mcap"));
    expect(await run("convert in.mcap out.mcap")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect(readFileSync(join(cwd, "out.mcap"), "utf8")).toBe("precious");
    expect((await run("convert in.mcap out.mcap --force")).code).toBe(0);
    expect(await run("convert alias.mcap in.mcap --force")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("never written to"),
    });
  });

  test("leaves nothing behind where it fails", async () => {
    put("early.csv", "t,x\n-1,5\n");
    expect(await run("convert early.csv out.mcap")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("negative time"),
    });
    expect(readdirSync(cwd).sort()).toEqual(["early.csv", "in.mcap"]);
  });
});

test("attachment saves an attached file", async () => {
  const attachment = {
    name: "../calibration",
    mediaType: "",
    logTime: 0n,
    createTime: 0n,
    data: Buffer.from("k=1"),
  };
  put("with.mcap", await counting({ extras: (writer) => writer.addAttachment(attachment) }));
  await run("attachment with.mcap --name ../calibration -o saved");
  expect(readFileSync(join(cwd, "saved"), "utf8")).toBe("k=1");
});

test.each([
  ["info nothing.mcap", "there is no such file"],
  ["cat in.mcap --topic /c", "has no topic /c"],
  ["cat in.mcap --start soon", "number of seconds"],
  ["export in.mcap --path /a.n[0]", "Only an array can be indexed"],
  ["convert in.mcap", "and then the output"],
  ["convert in.mcap no/out.mcap", "its folder does not exist"],
])("%s exits with 2 and one line", async (line, cause) => {
  const { code, stdout, stderr } = await run(line);
  expect({ code, stdout, lines: stderr.trim().split("\n") }).toEqual({
    code: 2,
    stdout: "",
    lines: [expect.stringContaining(cause)],
  });
});
