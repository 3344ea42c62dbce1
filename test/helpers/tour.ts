// One visit to each kind of thing that the app loads: workers, wasm, Monaco, fonts and frames.
import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { SavedFile } from "../../local/saved-file";
import { expect, ROOT } from "./app";
import { extensionFiles, install } from "./extensions";
import { gridOf, panelById } from "./panels";
import { readPng } from "./pictures";
import { COUNTING, writeMcap } from "./recordings";

const SCRIPT = `export const inputs = ["/count"];
export const output = "/twice";
const wrong: string = 1;
export default (event: any) => ({ value: 2 * event.message.n });`;

function activate(extension) {
  extension.registerPanel({
    name: "Count",
    initPanel(context) {
      const label = fetch("dist/label.txt").then((response) => response.text());
      context.watch("currentFrame");
      context.subscribe([{ topic: "/count" }]);
      context.onRender = async ({ currentFrame = [] }, done) => {
        for (const { message } of currentFrame)
          context.panelElement.textContent = `${await label} ${message.n}`;
        done();
      };
    },
  });
}

export const COUNT_EXTENSION = extensionFiles("tour", activate, {
  files: { "dist/label.txt": "Counted" },
});
export const countIn = (app) =>
  panelById(app, "tour.Count!1").frameLocator("iframe").locator("body");

/** Panels that the sample recording fills. */
export const SAMPLE_PANELS = {
  "3D!1": { topics: { "/lidar/points": { visible: true } } },
  "Image!1": { imageMode: { imageTopic: "/camera/image" } },
  "Plot!1": { paths: [{ value: "/imu.linear_acceleration.z" }] },
};

export function saveLayout(home, name, layout) {
  const file = new SavedFile(join(home, "layouts", `${name}.json`), { parse: (it) => it });
  file.write({ ...layout, sightlineName: name });
}

/** Gives the recording that the app is to be started with. */
export async function prepareTour(folder, home) {
  await install(home, COUNT_EXTENSION);
  saveLayout(home, "Counting", {
    ...gridOf(
      { "NodePlayground!1": { selectedNodeId: "twice" } },
      { "RawMessages!1": { topicPath: "/twice.value" }, "tour.Count!1": {} },
    ),
    userNodes: { twice: { name: "twice", sourceCode: SCRIPT } },
  });
  saveLayout(home, "Sample", gridOf(SAMPLE_PANELS, { "map!1": {}, "RosOut!1": {} }));
  const plain = await writeMcap(join(folder, "plain.mcap"), COUNTING);
  const packed = join(folder, "count.mcap");
  const convert = ["convert", plain, packed, "--compression", "lz4"];
  execFileSync(process.execPath, [join(ROOT, "bin/sightline"), ...convert]);
  return packed;
}

export async function runCommand(app, title) {
  await app.page.getByRole("button", { name: "Command palette" }).click();
  await app.page.getByRole("dialog").getByRole("combobox").fill(title);
  await app.page.keyboard.press("Enter");
}

/** How many colours there are in the middle of a picture: a blank one has one. */
export function countColors(bytes) {
  const { width, height, at } = readPng(bytes);
  const colors = new Set();
  for (let y = height / 4; y < (height * 3) / 4; y++)
    for (let x = width / 4; x < (width * 3) / 4; x++) colors.add(at(x, y).join());
  return colors.size;
}

export async function expectSampleDrawn(app) {
  for (const id of Object.keys(SAMPLE_PANELS)) {
    const canvas = panelById(app, id).locator("canvas").first();
    await expect(async () =>
      expect(countColors(await canvas.screenshot()), id).toBeGreaterThan(id === "Plot!1" ? 1 : 20),
    ).toPass({ timeout: 60_000 });
  }
}

export async function takeTour(app) {
  const { page } = app;
  await expect(page).toHaveTitle(/^count\.mcap/);
  await app.seek(3);
  await expect(panelById(app, "RawMessages!1").getByRole("listitem")).toHaveText("value60");
  await expect(countIn(app)).toHaveText("Counted 30");
  await expect(app.panel("User Scripts").locator(".squiggly-error")).toHaveCount(1);
  const fonts = await page.evaluate(() =>
    [...document.fonts].filter(({ status }) => status === "loaded").map(({ family }) => family),
  );
  expect(fonts.join()).toMatch(/Inter/);
  expect(fonts.join()).toMatch(/JetBrains/);

  await runCommand(app, "Open sample recording");
  await expect(page).toHaveTitle(/^Sample recording/);
  await app.menu(/^Layout:/, "Sample");
  await app.seek(22);
  await expectSampleDrawn(app);
  await expect(app.panel("Plot").getByRole("listitem")).toHaveAttribute("title", /samples/);
  await expect(page.locator("[data-severity][role]")).toHaveCount(0);
}
