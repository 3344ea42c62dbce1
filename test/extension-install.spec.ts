import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, layoutOf, ROOT, test } from "./helpers/app";
import {
  extensionFiles,
  install,
  probeExtension,
  probeFrameOf,
  writeFoxe,
} from "./helpers/extensions";
import { COUNTING, writeMcap } from "./helpers/recordings";

const PACKAGER = join(ROOT, "node_modules/create-foxglove-extension/dist");

const COUNTER_PANEL = `
import { ExtensionContext } from "@foxglove/extension";
import { initExamplePanel } from "./ExamplePanel";

export function activate(extension: ExtensionContext): void {
  extension.registerPanel({ name: "Template", initPanel: initExamplePanel });
  extension.registerPanel({
    name: "Counter",
    initPanel(context) {
      let { jumps = 0 } = context.initialState as { jumps?: number };
      const output = context.panelElement.appendChild(document.createElement("output"));
      const button = context.panelElement.appendChild(document.createElement("button"));
      button.textContent = "Jumps: " + jumps;
      context.watch("currentFrame");
      context.watch("startTime");
      context.subscribe([{ topic: "/count" }]);
      context.onRender = ({ currentFrame, startTime }, done) => {
        for (const { message } of currentFrame ?? []) output.textContent = "n=" + (message as { n: number }).n;
        button.onclick = () => {
          context.seekPlayback?.({ sec: startTime!.sec + 4, nsec: 0 });
          context.saveState({ jumps: ++jumps });
        };
        done();
      };
    },
  });
}`;

/** Foxglove's own template and packager, with this project's packages in place of an install. */
function buildWithOfficialPackager(folder) {
  execFileSync("tar", ["-xzf", join(PACKAGER, "template.tar.gz")], { cwd: folder });
  const project = join(folder, "template");
  const manifest = readFileSync(join(project, "package.json"), "utf8").replaceAll(
    "${NAME}",
    "official",
  );
  writeFileSync(join(project, "package.json"), manifest);
  writeFileSync(join(project, "src/index.ts"), COUNTER_PANEL);
  execFileSync("npm", ["run", "package"], { cwd: project, stdio: "pipe" });
  return join(
    project,
    readdirSync(project).find((name) => name.endsWith(".foxe")),
  );
}

const sightline = (home, ...args) =>
  execFileSync(process.execPath, [join(ROOT, "bin/sightline"), ...args], {
    env: { ...process.env, SIGHTLINE_HOME: home },
    encoding: "utf8",
  });

test("an extension from Foxglove's packager installs by drop, and runs in its own process", async ({
  launch,
  folder,
}) => {
  test.setTimeout(180_000);
  const foxe = buildWithOfficialPackager(folder);
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const app = await launch({ open, layout: layoutOf({ "RawMessages!1": {} }) });
  await app.drop(foxe);
  await expect(app.notice("Installed official")).toBeVisible();

  await app.menu("Add panel", "Template");
  await expect(app.panel("Template").frameLocator("iframe").locator("body")).toContainText(
    "test.Count",
  );
  await app.menu("Add panel", "Counter");
  const counter = app.panel("Counter").frameLocator("iframe");
  await expect(counter.getByRole("status")).toHaveText("n=0");
  await counter.getByRole("button", { name: "Jumps: 0" }).click();
  await expect(app.time).toHaveValue("0:04.000");
  await expect(counter.getByRole("status")).toHaveText("n=40");

  const processes = await app.electron.evaluate(({ BrowserWindow }) => {
    const { mainFrame } = BrowserWindow.getAllWindows()[0].webContents;
    return {
      window: mainFrame.osProcessId,
      frames: mainFrame.frames.map(({ osProcessId }) => osProcessId),
    };
  });
  expect(processes.frames.length).toBeGreaterThanOrEqual(2);
  expect(processes.frames).not.toContain(processes.window);
  await app.close();

  const again = await launch({ open });
  await expect(again.panel("Counter").frameLocator("iframe").getByRole("button")).toHaveText(
    "Jumps: 1",
  );
});

test("a missing extension's panel keeps its state, and follows installs from the menu and the CLI", async ({
  launch,
  folder,
  home,
}) => {
  const app = await launch({ layout: layoutOf({ "late.Probe!1": { kept: 7 } }) });
  await expect(app.page.getByText("“late.Probe” is not available")).toBeVisible();

  await app.answerOpenDialog(writeFoxe(join(folder, "late.foxe"), probeExtension("late")));
  await app.electron.evaluate(({ Menu }) =>
    Menu.getApplicationMenu().getMenuItemById("extension.install").click(),
  );
  expect(
    await (await probeFrameOf(app, "late.Probe!1")).evaluate("probe.context.initialState"),
  ).toEqual({ kept: 7 });

  sightline(home, "extension", "remove", "test.late");
  await expect(app.page.getByText("“late.Probe” is not available")).toBeVisible();
  sightline(home, "extension", "install", join(folder, "late.foxe"));
  expect(
    await (await probeFrameOf(app, "late.Probe!1")).evaluate("probe.context.initialState"),
  ).toEqual({ kept: 7 });
});

test("layouts can name a panel by display name, package name or organisation", async ({
  launch,
  home,
}) => {
  await install(
    home,
    probeExtension("robot-commands", {
      manifest: { displayName: "Robot (v1.2)", publisher: "Acme Inc." },
    }),
  );
  const ids = [
    "Robot (v1.2).Probe!1",
    "robot-commands.Probe!2",
    "org:Acme Inc.:robot-commands.Probe!3",
  ];
  const app = await launch({ layout: layoutOf(Object.fromEntries(ids.map((id) => [id, { id }]))) });
  for (const id of ids)
    expect(await (await probeFrameOf(app, id)).evaluate("probe.context.initialState")).toEqual({
      id,
    });
});

test("the manager shows, disables, enables and removes extensions", async ({ launch, home }) => {
  const files = {
    "README.md": "# Hello\n<script>alert(1)</script>\n\n![a chart](http://127.0.0.1:9/x.png)",
    "CHANGELOG.md": "## 1.0.0\n- First",
  };
  await install(home, probeExtension("tool", { files }));
  const app = await launch({ layout: layoutOf({ "tool.Probe!1": {} }) });
  const card = (await app.sidebar("Extensions")).getByRole("region", { name: "tool" });
  await expect(card).toContainText("1.0.0 by test");

  await card.getByRole("switch").click();
  await expect(app.page.getByText("tool is disabled")).toBeVisible();
  await app.page.getByRole("button", { name: "Enable", exact: true }).click();
  await probeFrameOf(app, "tool.Probe!1");

  await card.getByRole("button", { name: "Details" }).click();
  const dialog = app.page.getByRole("dialog", { name: "tool 1.0.0" });
  await expect(dialog).toContainText("Panel: Probe");
  await dialog.getByRole("button", { name: "Readme" }).click();
  await expect(dialog.getByRole("heading", { name: "Hello" })).toBeVisible();
  await expect(dialog.locator("script, img")).toHaveCount(0);
  await dialog.getByRole("button", { name: "Changelog" }).click();
  await expect(dialog.getByRole("listitem")).toHaveText("First");
  await dialog.getByRole("button", { name: "Remove" }).click();
  await expect(app.page.getByText("No extensions")).toBeVisible();
  expect(JSON.parse(sightline(home, "extension", "list", "--json"))).toEqual([]);
});

test("extensions of Foxglove and Lichtblick are offered for import", async ({ launch, folder }) => {
  for (const [viewer, name] of [
    [".foxglove-studio", "fox"],
    [".lichtblick-suite", "licht"],
  ]) {
    const copy = join(folder, "user", viewer, "extensions", "any-folder-name");
    mkdirSync(join(copy, "dist"), { recursive: true });
    for (const [path, text] of Object.entries(probeExtension(name)))
      appendFileSync(join(copy, path), text);
  }
  const app = await launch({ env: { HOME: join(folder, "user") } });
  const manager = await app.sidebar("Extensions");
  await expect(manager).toContainText("licht 1.0.0, from Lichtblick");
  await manager.getByRole("button", { name: "Import fox" }).click();
  await expect(manager.getByRole("region", { name: "fox" })).toBeVisible();
  await expect(manager.getByRole("button", { name: /^Import/ })).toHaveCount(1);
});

test("old and unusual bundles load, and their faults are named", async ({ launch, home }) => {
  const bundles = {
    legacy: `const React = require("react"), ReactDOM = require("react-dom"); require("@foxglove/studio"); require("left-pad");
      exports.activate = (extension) => extension.registerPanel({ name: "Old", initPanel: ({ panelElement }) =>
        void ReactDOM.render(React.createElement("p", null, "React " + React.version), panelElement) });
      //# sourceMappingURL=none`,
    slow: `module.exports = { default: { async activate(extension) {
      await new Promise((resolve) => setTimeout(resolve, 300));
      extension.registerDataLoader({ type: "file" });
      extension.registerPanel({ name: "Late", initPanel: ({ panelElement }) => void (panelElement.textContent = "Late is here") });
      throw new Error("no licence file");
    } } };`,
    garbled: "function (",
  };
  for (const [name, code] of Object.entries(bundles))
    await install(home, extensionFiles(name, code));
  const app = await launch({
    layout: layoutOf({ "legacy.Old!1": {}, "slow.Late!1": {}, "garbled.Any!1": {} }),
  });
  await expect(
    app
      .panel("Old")
      .frameLocator("iframe")
      .getByText(/^React 18\./),
  ).toBeVisible();
  await expect(app.panel("Late").frameLocator("iframe").getByText("Late is here")).toBeVisible();
  await expect(app.panel("Any").getByRole("alert")).toContainText("It failed to start");
  const problems = await app.sidebar("Problems");
  for (const text of [
    'legacy: It needs the package "left-pad"',
    "slow: It calls registerDataLoader, which Sightline does not support",
    "slow: It failed to activate: no licence file",
    "garbled: It failed to activate",
  ]) {
    await expect(problems).toContainText(text);
  }
});

test("a recording opens while the frames of many extensions are loading", async ({
  launch,
  folder,
  home,
}) => {
  const panels = [..."abcdef"].map((name) => `${name}.Probe!1`);
  for (const name of "abcdef") await install(home, probeExtension(name));
  const app = await launch({
    open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    layout: layoutOf(Object.fromEntries(panels.map((id) => [id, {}]))),
  });
  await expect(app.time).toHaveValue("0:00.000");
  for (const id of panels) await probeFrameOf(app, id);
  await expect(app.page.getByRole("alert")).toHaveCount(0);
});
