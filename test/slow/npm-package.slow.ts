import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { ROOT } from "../helpers/app";
import { expect, test } from "../helpers/program";
import { prepareTour, takeTour } from "../helpers/tour";

/** As in a user's shell: `npm run` has put the checkout's settings and tools in ours. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local|config_loglevel|package|lifecycle)/.test(name),
  ),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

function pack(folder) {
  run(ROOT, "npm", "pack", "--loglevel=warn", "--pack-destination", folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
}

const USES_ALL = `
import type { PanelExtensionContext } from "sightline/sdk";
import { TelemetryServer } from "sightline/telemetry";
import { startPanel } from "sightline/test-host";

export const open = (context: PanelExtensionContext) => {
  context.subscribe([{ topic: "/imu" }]);
  // @ts-expect-error A query has a path.
  context.sightline.openSeries({}, () => {});
  // @ts-expect-error There is no such field.
  context.watch("nothing");
};
// @ts-expect-error There is no such method.
export type Missing = TelemetryServer["nothing"];
console.log(typeof TelemetryServer, typeof startPanel);
`;

const SOURCES = {
  "its tarball": (folder) => [pack(folder)],
  "a git URL, which has only what is committed": () => [`git+${pathToFileURL(ROOT)}`],
};

for (const [name, sourceIn] of Object.entries(SOURCES)) {
  test(`a global install works from ${name}`, async ({ start, folder, home }) => {
    const prefix = join(folder, "prefix");
    run(folder, "npm", "install", "--global", "--prefix", prefix, ...sourceIn(folder));
    const sightline = join(prefix, "bin/sightline");

    const recording = await prepareTour(folder, home);
    expect(JSON.parse(run(folder, sightline, "info", recording, "--json")).messages).toBe(104);
    const rule = ["--rule", "topic == '/count' and msg.n > 100", "--jobs", "2"];
    run(folder, sightline, "check", recording, "plain.mcap", ...rule);
    run(folder, sightline, "extension", "new", "mine");
    run(folder, sightline, "extension", "pack", "mine");
    expect(existsSync(join(folder, "mine/local.mine-0.1.0.foxe"))).toBe(true);
    await takeTour(await start([sightline, recording, "--"]));

    const project = join(folder, "project");
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    run(
      project,
      "npm",
      "install",
      "--install-links=false",
      join(prefix, "lib/node_modules/sightline"),
    );
    expectImportable(project);
  });
}

test("a project can depend on the tarball", ({ folder }) => {
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", "install", pack(folder));
  expectImportable(folder);
});

function expectImportable(project) {
  writeFileSync(join(project, "use.ts"), USES_ALL);
  const tsc = [join(ROOT, "node_modules/.bin/tsc"), "use.ts", "--strict", "--target", "es2022"];
  run(project, ...tsc, "--module", "preserve", "--noEmit");
  run(project, ...tsc, "--module", "nodenext");
  expect(run(project, process.execPath, "use.js")).toBe("function function\n");
}
