import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { McapWriter, TempBuffer } from "@mcap/core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";

import { rosType } from "../../engine/sample/ros-type";
import { recordStreams, START_SECONDS, stream } from "../../engine/sample/streams";
import { corpusPath, skipCorpus } from "../../test/helpers/corpus";

const BIN = fileURLToPath(new URL("../../bin", import.meta.url));
const MANUAL = new URL("../../docs/rules.md", import.meta.url);
const folder = mkdtempSync(join(tmpdir(), "sightline-check-"));
const options = {
  cwd: folder,
  encoding: "utf8",
  env: { ...process.env, PATH: `${BIN}:${process.env.PATH}` },
};

const sightline = (...args) =>
  spawnSync(process.execPath, [join(BIN, "sightline"), ...args], options);
const check = (...args) => sightline("check", ...args);
const jsonLines = ({ stdout }) =>
  stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

const ERRORS = "log_level >= LogLevel.ERROR";
const NASTY = 'motor <hot> & "loud"\x1b[2J\nnext';

/** A minute of counting, with errors at the given seconds. */
async function record(path, errorTimes) {
  const file = new TempBuffer();
  const streams = [
    stream("/count", rosType("std_msgs/Int32"), 1, (time) => ({ data: time })),
    stream("/rosout", rosType("rcl_interfaces/Log"), errorTimes, () => ({ level: 40, msg: NASTY })),
  ];
  await recordStreams(new McapWriter({ writable: file }), streams, 60);
  mkdirSync(join(folder, path, ".."), { recursive: true });
  writeFileSync(join(folder, path), file.get());
}

beforeAll(async () => {
  await record("fleet/a/run.mcap", [10.5, 12, 40]);
  await record("fleet/b b/run.mcap", [10.5]);
  await record("fleet/clean.mcap", []);
  writeFileSync(join(folder, "fleet/notes.pdf"), "not an input");
  writeFileSync(join(folder, "broken.mcap"), Uint8Array.of(0, 1, 2, 0xff));
  writeFileSync(
    join(folder, "rules.yaml"),
    `name: Errors\nversion: v1\nrules:\n  - when: ["${ERRORS}"]\n    actions:\n      - create_moment('Trouble')\n      - upload(before=0.05)\n`,
  );
});
afterAll(() => rmSync(folder, { recursive: true }));

test("prints a line of JSON for each hit, and exits with 1", () => {
  const rule = "msg.data == 7 and set_value('n', msg.data)";
  const result = check("fleet/clean.mcap", "--rule", rule, "--json");
  const ts = START_SECONDS + 7;
  expect(jsonLines(result)).toMatchObject([
    {
      input: "fleet/clean.mcap",
      rule,
      ts,
      logTime: `${ts}000000000`,
      topic: "/count",
      values: { n: 7 },
    },
  ]);
  expect([result.status, result.stderr]).toEqual([1, ""]);
});

test("exits with 0 without hits, also with warnings", () => {
  const { status, stdout, stderr } = check("fleet/clean.mcap", "--rule", "topic == '/cont'");
  expect([status, stdout]).toEqual([0, "No hits in 1 input\n"]);
  expect(stderr).toContain("no topic /cont. Did you mean /count?");
});

test("the table keeps a hit to one harmless line", () => {
  const { stdout } = check("fleet/b b", "--rules", "rules.yaml");
  expect(stdout.split("\n")[2]).toMatch(
    /09:30:10.500Z +10.500s +\/rosout +Errors +Trouble .*\\x1b\[2J\\x0anext$/,
  );
});

test.each([
  [[], "Give --rule"],
  [["--rule", "always and topc"], "column 12: topc is not a known name. Did you mean topic?"],
  [["--rules", "none.yaml"], "Cannot open none.yaml"],
  [["--rule", "always", "--jobs", "0"], "1 or more"],
  [["--rule", "always", "--junit", "rules.yaml"], "--force"],
])("refuses %j with one line", (args, text) => {
  const { status, stdout, stderr } = check("fleet", ...args);
  expect([status, stdout, stderr.trim().split("\n")]).toEqual([
    2,
    "",
    [expect.stringContaining(text)],
  ]);
});

test("an unreadable input costs only itself, whatever the number of jobs", () => {
  const [one, three] = ["1", "3"].map((jobs) =>
    check("broken.mcap", "fleet", "--rule", ERRORS, "--json", "--jobs", jobs),
  );
  expect(jsonLines(one).map(({ input }) => input)).toEqual([
    ...Array(3).fill("fleet/a/run.mcap"),
    "fleet/b b/run.mcap",
  ]);
  expect([one.status, one.stderr]).toEqual([
    2,
    expect.stringMatching(/^[^\n]*broken.mcap[^\n]*\n$/),
  ]);
  expect([three.status, three.stdout, three.stderr]).toEqual([2, one.stdout, one.stderr]);
});

test("writes a JUnit report", () => {
  check("fleet", "broken.mcap", "--rules", "rules.yaml", "--junit", "report.xml");
  const xml = readFileSync(join(folder, "report.xml"), "utf8");
  const suites = [
    ...xml.matchAll(/<testsuite name="(.*?)" tests="1" failures="(\d)" errors="(\d)">/g),
  ];
  expect(suites.map((match) => match.slice(1).join())).toEqual([
    "fleet/a/run.mcap,1,0",
    "fleet/b b/run.mcap,1,0",
    "fleet/clean.mcap,0,0",
    "broken.mcap,0,1",
  ]);
  expect(xml).toContain("motor &#60;hot&#62; &#38; &#34;loud&#34;\\x1b");
});

test("writes clips, joins those that overlap, and overwrites only by force", () => {
  const args = ["fleet", "--rules", "rules.yaml", "--clips", "clips"];
  expect(check(...args).status).toBe(1);
  const counts = readdirSync(join(folder, "clips")).map((name) =>
    jsonLines(sightline("cat", join("clips", name), "--topic", "/count"))
      .map(({ message }) => message.data)
      .join(),
  );
  expect(counts.sort()).toEqual(["37,38,39,40", "8,9,10", "8,9,10,11,12"]);
  expect(check(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(check(...args, "--force").status).toBe(1);
});

test("a --rule hit's clip has its margin on both sides", () => {
  check("fleet/clean.mcap", "--rule", "msg.data == 30", "--clips", "around", "--clip-margin", "2");
  const [name] = readdirSync(join(folder, "around"));
  expect(
    jsonLines(sightline("cat", join("around", name))).map(({ message }) => message.data),
  ).toEqual([28, 29, 30, 31, 32]);
});

const lacksParallel =
  spawnSync("parallel", ["--version"]).status !== 0 && process.env.CI !== "true";

test.skipIf(lacksParallel)(
  "the manual's GNU parallel recipe gives the lines of a single run",
  () => {
    const [, recipe] = /```sh\n(find [^`]*)```/.exec(readFileSync(MANUAL, "utf8"));
    writeFileSync(join(folder, "hosts.txt"), ":\n");
    const env = { ...options.env, PARALLEL_HOME: folder };
    spawnSync("bash", ["-c", recipe.replaceAll("/data/", "")], { ...options, env });
    const single = check("fleet", "--rules", "rules.yaml", "--json");
    expect(jsonLines(single)).toHaveLength(4);
    expect(readFileSync(join(folder, "hits.jsonl"), "utf8")).toBe(single.stdout);
  },
);

describe.skipIf(skipCorpus)("real logs", () => {
  const found = (path, rule, ...args) => jsonLines(check(path, "--rule", rule, "--json", ...args));

  test("ROS 2 in MCAP", () => {
    const hits = found(
      corpusPath("mcap/ros2-sensor-msgs.mcap"),
      "'Press SPACE' in log and log_level == LogLevel.INFO",
    );
    expect(hits).toMatchObject([{ topic: "/rosout", logTime: "1757502237064933568" }]);
  });

  test.each(["none", "lz4", "bz2"])("a ROS 1 bag: %s", (compression) => {
    const rule = "set_value('to', regex_search(log, r'Subscribing to (/turtle\\d/pose)').group(1))";
    const hits = found(corpusPath(`ros1/turtlesim-${compression}.bag`), rule);
    expect(hits.map(({ values }) => values.to).sort()).toEqual(["/turtle1/pose", "/turtle2/pose"]);
  });

  test("ROS 2 bag folders within a folder", () => {
    for (const bag of ["talker-mcap", "talker-sqlite"]) {
      cpSync(corpusPath("ros2", bag), join(folder, "bags", bag), { recursive: true });
    }
    const hits = found("bags", "'Hello, world! 3' in log");
    expect(hits.map(({ input }) => input)).toEqual(["bags/talker-mcap", "bags/talker-sqlite"]);
  });

  test("glog, in a named time zone", () => {
    const hits = found(corpusPath("logs/glog.log"), ERRORS, "--timezone", "Asia/Shanghai");
    expect(hits).toMatchObject([
      { topic: "glog.log", log: expect.stringContaining("Log every 3, iteration 19") },
      { log: expect.stringContaining("foo 1000") },
    ]);
    expect(new Date(hits[0].ts * 1000).toISOString()).toContain("-05-17T07:04:22.619");
  });
});
