// What users' scripts and extensions rely on. Anything may be added; nothing promised may go.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, test } from "vitest";

import { sightline } from "../../cli/testing/run";
import { ROOT } from "../../scripts/setup/checkout.js";
import { commandLineSurface } from "./command-line";
import { typeSurface } from "./types";

const FIXTURE = join(ROOT, "test/fixtures/0.1.0");

/** `PROMISE=1` adds what is new to the file. It never takes a line out. */
function expectPromisesKept(name, surface) {
  const path = join(import.meta.dirname, name);
  const promised = readFileSync(path, "utf8").split(/\r?\n/).filter(Boolean);
  if (process.env.PROMISE)
    writeFileSync(path, `${[...new Set([...promised, ...surface])].sort().join("\n")}\n`);
  expect(promised.filter((line) => !surface.includes(line))).toEqual([]);
  expect(promised.length).toBeGreaterThan(0);
}

test("every promised command and flag is there", async () => {
  expectPromisesKept("command-line.txt", await commandLineSurface());
}, 180_000);

test("every promised export has its members and signatures", () => {
  expectPromisesKept("types.txt", typeSurface());
});

test("the commands' output and exit codes keep their shape", async () => {
  const env = { ...process.env, SIGHTLINE_HOME: join(FIXTURE, "home") };
  const run = (...args) => sightline(args, { cwd: FIXTURE, env });
  const firstJson = async (...args) => JSON.parse((await run(...args)).stdout.split(/\n(?=\{)/)[0]);

  expect(await firstJson("info", "count.mcap", "--json")).toMatchObject({
    messages: 6,
    startNs: "1700000000000000000",
    endNs: "1700000005000000000",
    topics: { "/count": { schema: "test.Count", count: 6 } },
    problems: [],
  });
  expect(await firstJson("cat", "count.mcap", "--start", "2")).toMatchObject({
    topic: "/count",
    logTime: "1700000002000000000",
    message: { n: 2 },
  });
  expect((await run("export", "count.mcap", "--path", "/count.n")).stdout).toMatch(
    /^time,\/count\.n\r?\n1700000000\.000000000,0\r?\n/,
  );
  const rule = "set_value('n', msg.n) and msg.n == 4";
  const check = await run("check", "count.mcap", "--rule", rule, "--json");
  expect(check.code).toBe(1);
  expect(JSON.parse(check.stdout)).toMatchObject({
    input: "count.mcap",
    rule,
    ts: 1700000004,
    logTime: "1700000004000000000",
    topic: "/count",
    values: { n: 4 },
  });
  expect(await firstJson("extension", "list", "--json")).toMatchObject([
    { id: "test.notes", version: "1.0.0", enabled: true },
    { id: "test.unused", version: "1.0.0", enabled: false },
  ]);
  expect((await run("info", "missing.mcap")).code).toBe(2);
});
