import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { unzipSync } from "fflate";
import { beforeEach, expect, test } from "vitest";

import { sightline } from "../testing/run";

let cwd;
beforeEach(() => {
  cwd = mkdtempSync(join(tmpdir(), "sightline-"));
  return () => rmSync(cwd, { recursive: true });
});
const run = (...args) =>
  sightline(args, { cwd, env: { PATH: process.env.PATH, SIGHTLINE_HOME: join(cwd, "home") } });
const failure = (text) => ({
  code: 2,
  stdout: "",
  stderr: expect.stringMatching(new RegExp(`^sightline: .*${text}.*\n$`)),
});

test("an extension is made, packed, installed, listed and removed", async () => {
  await run("extension", "new", "gauges");
  expect((await run("extension", "pack", "gauges")).stdout).toBe(
    "gauges/local.gauges-0.1.0.foxe\n",
  );
  const foxe = join(cwd, "gauges/local.gauges-0.1.0.foxe");
  expect(Object.keys(unzipSync(readFileSync(foxe))).sort()).toEqual([
    "CHANGELOG.md",
    "README.md",
    "dist/extension.js",
    "package.json",
  ]);

  expect((await run("extension", "install", foxe)).stdout).toBe("Installed local.gauges 0.1.0\n");
  expect(JSON.parse((await run("extension", "list", "--json")).stdout)).toMatchObject([
    { id: "local.gauges", version: "0.1.0", enabled: true },
  ]);
  expect((await run("extension", "remove", "local.gauges")).code).toBe(0);
  expect((await run("extension", "list", "--json")).stdout).toBe("[]\n");
});

test("each failure is one line that names its cause", async () => {
  await run("extension", "new", "gauges");
  await run("extension", "pack", "gauges");
  expect(await run("extension", "new", "gauges")).toEqual(failure("it exists already"));
  expect(await run("extension", "pack", "gauges")).toEqual(failure("--force"));
  expect(await run("extension", "pack")).toEqual(failure("it has no package.json"));
  writeFileSync(join(cwd, "gauges/src/Panel.tsx"), "\nexport const = 1;");
  expect(await run("extension", "pack", "gauges", "--force")).toEqual(
    failure("src/Panel.tsx:2:14: "),
  );
  expect(await run("extension", "install", "none.foxe")).toEqual(failure("there is no such file"));
  expect(await run("extension", "remove", "a.b")).toEqual(failure("No extension with the id a.b"));
  expect(await run("open", "none.mcap")).toEqual(failure("none.mcap: there is no such file"));
});

test.runIf(process.platform === "linux")(
  "without a display, open names the commands that need none",
  async () => {
    expect(await run()).toEqual(failure("There is no display.*info, cat"));
  },
);
