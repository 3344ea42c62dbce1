import { execFileSync, spawn } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, layoutOf, ROOT, test } from "./helpers/app";
import { COUNTING, writeMcap } from "./helpers/recordings";

const command = (home, ...args) => [
  process.execPath,
  [join(ROOT, "bin/sightline"), "extension", ...args],
  { env: { ...process.env, SIGHTLINE_HOME: home }, encoding: "utf8" },
];

test("the examples pack and run", async ({ launch, folder, home }) => {
  for (const name of ["speedometer", "gps-converter", "service-caller"]) {
    cpSync(join(ROOT, "extensions-sdk/examples", name), join(folder, name), { recursive: true });
    execFileSync(
      ...command(
        home,
        "install",
        execFileSync(...command(home, "pack", join(folder, name))).trim(),
      ),
    );
  }
  const app = await launch({
    open: await writeMcap(join(folder, "drive.mcap"), {
      "/odom": { messages: [[0, { twist: { twist: { linear: { x: 1.25 } } } }]] },
      "/gps": {
        schemaName: "acme.RawGps",
        messages: [[0, { lat: 481234567, lon: 115000000, alt: 520000, has_fix: true }]],
      },
    }),
    layout: layoutOf({
      "Speedometer.Speedometer!1": {},
      "RawMessages!1": { topicPath: "/gps.latitude", convertTo: "foxglove.LocationFix" },
      "Service caller.Service caller!1": {},
    }),
  });
  const speedometer = app.panel("Speedometer").frameLocator("iframe");
  await expect(speedometer.getByRole("status")).toHaveText("1.3 m/s");
  await expect(speedometer.getByRole("status")).toHaveCSS("font-size", "20px");
  await expect(speedometer.getByAltText("Dial")).toHaveJSProperty("naturalWidth", 200);
  await expect(app.panel("Raw Messages").getByRole("listitem")).toHaveText("value48.1234567");
  await expect(
    app.panel("Service caller").frameLocator("iframe").getByRole("button"),
  ).toBeDisabled();
});

test("`extension dev` reloads a new project on each save, and DevTools open", async ({
  launch,
  folder,
  home,
}) => {
  const project = join(folder, "mine");
  execFileSync(...command(home, "new", project));
  const app = await launch({
    open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    layout: layoutOf({ "mine.Latest message!1": { topic: "/slow" } }),
  });
  const dev = spawn(...command(home, "dev", project));
  let errors = "";
  dev.stderr.on("data", (text) => (errors += text));
  try {
    const panel = app.panel("Latest message").frameLocator("iframe").locator("body");
    await expect(panel).toContainText('"label": "slow 0"');

    const path = join(project, "src/Panel.tsx");
    const source = readFileSync(path, "utf8");
    writeFileSync(path, "export const = 1;");
    await expect.poll(() => errors).toMatch(/Panel\.tsx:1:14.*the last good build stays/);
    writeFileSync(path, source.replace("Choose a topic", "Pick one"));
    await expect(panel).toContainText(/Pick one.*slow 0/s);
  } finally {
    dev.kill();
  }

  await app.menu("Preferences", "Developer tools");
  const devToolsTitle = ({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.devToolsWebContents?.executeJavaScript(
      "document.title",
    );
  await expect.poll(() => app.electron.evaluate(devToolsTitle)).toContain("DevTools");
});
