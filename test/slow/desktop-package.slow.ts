// Tries the .deb that `npm run package` has built, or the program that SIGHTLINE_DESKTOP names.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, copyFileSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

import { FuseV1Options, getCurrentFuseWire } from "@electron/fuses";
import { parse } from "yaml";

import { ROOT } from "../helpers/app";
import { expect, test } from "../helpers/program";
import { countIn, prepareTour, takeTour } from "../helpers/tour";

const NOBODY = 65534;
const [FUSE_OFF, FUSE_ON] = [48, 49];

function unpack(folder) {
  const deb = readdirSync(join(ROOT, "release")).find((name) => name.endsWith(".deb"));
  execFileSync("dpkg-deb", ["--extract", join(ROOT, "release", deb), join(folder, "root")]);
  return join(folder, "root/opt/sightline/sightline-desktop");
}

/** Root gets no sandbox, so root hands the folder and the display to an ordinary user. */
function ordinaryUser(folder) {
  if (process.getuid() !== 0) return {};
  const XAUTHORITY = join(folder, "xauthority");
  copyFileSync(process.env.XAUTHORITY, XAUTHORITY);
  chmodSync(folder, 0o755);
  execFileSync("chown", ["-R", `${NOBODY}:${NOBODY}`, folder]);
  return { uid: NOBODY, gid: NOBODY, env: { HOME: folder, XAUTHORITY } };
}

test("the packaged app works for an ordinary user, inside Chromium's sandbox", async ({
  start,
  folder,
  home,
}, { outputDir }) => {
  const recording = await prepareTour(folder, home);
  const program = process.env.SIGHTLINE_DESKTOP ?? unpack(folder);
  const user = ordinaryUser(folder);
  const app = await start([program, recording], user);
  await takeTour(app);
  await app.page.screenshot({ path: join(outputDir, "packaged.png") });

  await test.step("a second launch hands over a robot's address", async () => {
    const serve = ["serve", recording, "--port", "0", "--loop"];
    const robot = spawn(process.execPath, [join(ROOT, "bin/sightline"), ...serve]);
    try {
      const [line] = await Promise.race([once(robot.stdout, "data"), once(robot.stderr, "data")]);
      const [address] = /ws:\/\/[\d.:]+/.exec(line);
      const env = { ...process.env, ...user.env, SIGHTLINE_HOME: home };
      expect(await once(spawn(program, [address], { ...user, env }), "exit")).toEqual([0, null]);
      await expect(app.page).toHaveTitle(/^ws:/);
      await app.menu(/^Layout:/, "Counting");
      await expect(countIn(app)).toHaveText(/^Counted \d+$/);
    } finally {
      robot.kill();
    }
  });

  await test.step("every page's process is confined", async () => {
    const devTools = await app.page.context().browser().newBrowserCDPSession();
    const { processInfo } = await devTools.send("SystemInfo.getProcessInfo");
    const renderers = processInfo.filter(({ type }) => type === "renderer");
    expect(renderers.length).toBeGreaterThan(1);
    for (const { id } of renderers) {
      const status = readFileSync(`/proc/${id}/status`, "utf8");
      expect(status, "a system-call filter").toMatch(/^Seccomp:\s+2$/m);
      expect(status, "a PID namespace").toMatch(/^NSpid:\s+\d+\s+\d+/m);
      expect(status).not.toMatch(/^Uid:\s+0\s/m);
    }
  });
});

test("the package is hardened, and has its notices and file types", async ({ folder }) => {
  const program = realpathSync(unpack(folder));
  expect(await getCurrentFuseWire(program)).toMatchObject({
    [FuseV1Options.RunAsNode]: FUSE_OFF,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: FUSE_OFF,
    [FuseV1Options.EnableNodeCliInspectArguments]: FUSE_OFF,
    [FuseV1Options.GrantFileProtocolExtraPrivileges]: FUSE_OFF,
    [FuseV1Options.OnlyLoadAppFromAsar]: FUSE_ON,
  });
  expect(readdirSync(dirname(program))).toContain("LICENSES.chromium.html");
  const notices = readFileSync(join(dirname(program), "resources/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["react", "three", "monaco-editor", "@fontsource-variable/inter"])
    expect(notices).toMatch(new RegExp(`^${name} \\d.*\nLicence: `, "m"));
  const [, ...entries] = notices.split("=".repeat(80));
  expect(entries.filter((entry) => !/permission|permitted/i.test(entry))).toEqual([]);

  const share = join(folder, "root/usr/share");
  const entry = join(share, "applications/sightline.desktop");
  expect(execFileSync("desktop-file-validate", [entry], { encoding: "utf8" })).toBe("");
  execFileSync("update-mime-database", [join(share, "mime")], { stdio: "ignore" });
  const globs = readFileSync(join(share, "mime/globs"), "utf8");
  const { fileAssociations } = parse(readFileSync(join(ROOT, "electron-builder.yml"), "utf8"));
  expect(fileAssociations.map(({ ext }) => ext)).toEqual(["mcap", "bag", "db3", "ulg", "foxe"]);
  for (const { ext } of fileAssociations) {
    const [, type] = new RegExp(`^(.*):\\*\\.${ext}$`, "m").exec(globs);
    expect(readFileSync(entry, "utf8")).toContain(`${type};`);
  }
});
