import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, layoutOf, test } from "./helpers/app";
import { inWindow, killEngine, killWindow, windowText } from "./helpers/crashes";
import { panelById } from "./helpers/panels";
import { base64, expectColors, foxglove, readPng, rgba } from "./helpers/pictures";
import { COUNTING, writeMcap } from "./helpers/recordings";

const COUNT_LAYOUT = layoutOf({ "RawMessages!1": { topicPath: "/count.n" } });

test("after the engine crashes, the recording is back at the same time", async ({
  launch,
  folder,
}) => {
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const app = await launch({ layout: COUNT_LAYOUT });
  // Playwright can miss the first engine, which starts with the page, so this is the second.
  await app.drop(await writeMcap(join(folder, "first.mcap"), COUNTING));
  await expect(app.page).toHaveTitle(/^first/);
  await app.drop(open);
  await expect(app.page).toHaveTitle(/^count/);
  const count = panelById(app, "RawMessages!1").getByRole("listitem");
  await app.seek(7);
  await expect(count).toHaveText("value70");

  await killEngine(app);
  await expect(app.notice("The engine crashed, and count.mcap has been opened")).toBeVisible();
  await expect(count).toHaveText("value70");

  await test.step("a second crash leaves the choice to the user", async () => {
    await killEngine(app);
    await app.notice("stays closed").getByRole("button", { name: "Open it" }).click();
    await expect(count).toHaveText("value70");
    await app.seek(2);
    await expect(count).toHaveText("value20");
  });
});

test("after the window crashes, the layout and the recording are back", async ({
  launch,
  folder,
  home,
}) => {
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const app = await launch({ open, layout: COUNT_LAYOUT });
  await app.seek(7);
  await expect.poll(() => inWindow(app, "sessionStorage.place")).toContain("1700000007");
  expect(readFileSync(join(home, "settings.json"), "utf8")).toContain("layoutId");

  await killWindow(app);
  await expect.poll(() => windowText(app)).toMatch(/value\s*70[^]*The window crashed/);

  await test.step("it does not go round in circles", async () => {
    await killWindow(app);
    await expect.poll(() => windowText(app)).toContain("stays closed");
    await app.electron.evaluate(({ dialog }) => {
      dialog.showMessageBox = async (_, { message }) => (
        (globalThis.asked = message),
        { response: 0 }
      );
    });
    await killWindow(app);
    await expect
      .poll(() => app.electron.evaluate(() => globalThis.asked))
      .toContain("keeps crashing");
    await expect.poll(() => windowText(app)).toContain("Sample recording");
  });
});

test("after the window crashes, text options and a comparison are back", async ({
  launch,
  folder,
}) => {
  const open = join(folder, "dates.csv");
  writeFileSync(open, "date,level\n01/02/2024 10:00:00,1\n01/02/2024 10:00:09,2\n");
  const layout = layoutOf({ "RawMessages!1": { topicPath: "/b/count.n" } });
  const app = await launch({ open, layout });
  const button = (name) => app.page.getByRole("button", { name, exact: true });
  await button("Set options…").click();
  await app.page.getByLabel("Date order").selectOption("dmy");
  await app.page.getByRole("dialog").getByRole("button", { name: "Open" }).click();
  await expect(app.page).toHaveTitle(/^dates/);
  await app.answerOpenDialog(await writeMcap(join(folder, "count.mcap"), COUNTING));
  await app.menu(app.page.getByTitle("Data source"), "Compare with recording…");
  await app.menu("Compared with count.mcap", "Set an offset…");
  await app.page.getByLabel("Seconds", { exact: true }).fill("2");
  await button("Align").click();
  await expect(async () => {
    await app.seek(7);
    expect(await windowText(app)).toMatch(/value\s*50/);
  }).toPass();
  await expect
    .poll(() => inWindow(app, "sessionStorage.place"))
    .toMatch(/"offset":"2000000000".*07000000000"/);

  await killWindow(app);
  await expect.poll(() => windowText(app)).toMatch(/value\s*50[^]*The window crashed/);
});

/** A restored canvas smooths its edges differently, so a pixel may be any mix of those around it. */
function countChangedPixels(...pictures) {
  const [before, after] = pictures.map(readPng);
  let count = 0;
  for (let y = 1; y < before.height - 1; y++) {
    for (let x = 1; x < before.width - 1; x++) {
      if (before.at(x, y).join() === after.at(x, y).join()) continue;
      const around = [-1, 0, 1].flatMap((dy) => [-1, 0, 1].map((dx) => after.at(x + dx, y + dy)));
      count += before.at(x, y).some((value, channel) => {
        const values = around.map((pixel) => pixel[channel]);
        return value < Math.min(...values) - 4 || value > Math.max(...values) + 4;
      });
    }
  }
  return count;
}

test("after the GPU process crashes, every canvas is drawn again", async ({ launch, folder }) => {
  const pose = { position: { x: 0, y: 0, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } };
  const cube = (color) => ({
    entities: [
      {
        id: "a",
        frame_id: "map",
        cubes: [{ pose, size: { x: 9, y: 9, z: 1 }, color: rgba(color) }],
      },
    ],
  });
  const image = {
    width: 1,
    height: 1,
    step: 3,
    encoding: "rgb8",
    data: base64(Uint8Array.of(0, 0, 255)),
  };
  const open = await writeMcap(join(folder, "shapes.mcap"), {
    ...COUNTING,
    "/scene": foxglove("SceneUpdate", [
      [0, cube("red")],
      [5, cube("green")],
    ]),
    "/image": foxglove("RawImage", [[0, image]]),
    "/fix": foxglove("LocationFix", [[0, { latitude: 48, longitude: 11 }]]),
  });
  const panels = {
    "3D!1": { topics: { "/scene": { visible: true } } },
    "Image!1": { imageMode: { imageTopic: "/image" } },
    "Plot!1": { paths: [{ value: "/count.n" }] },
    "map!1": {},
  };
  // As with a real GPU, which holds the 2D canvases too.
  const app = await launch({ open: [open, "--enable-gpu-compositing"], layout: layoutOf(panels) });
  const canvasOf = (id) => panelById(app, id).locator("canvas").first();
  const middle = (_x, _y, { width, height }) => [width / 2, height / 2];
  await expectColors(canvasOf("3D!1"), middle, { cube: [0, 0, "red"] });
  await expectColors(canvasOf("Image!1"), middle, { image: [0, 0, "blue"] });
  await expect(app.page.getByTestId("chart")).toHaveAttribute("aria-busy", "false");
  await expect(canvasOf("map!1")).toBeVisible();
  await expect(app.notice("Imported")).toHaveCount(0);
  await app.page.mouse.move(0, 0);
  const main = app.page.getByRole("main");
  const picture = (name) => main.screenshot({ path: join(folder, `${name}.png`) });
  const before = await picture("before");

  await app.page.evaluate(() => {
    globalThis.witness = document.createElement("canvas").getContext("webgl2");
  });
  await app.electron.evaluate(({ app }) =>
    process.kill(app.getAppMetrics().find(({ type }) => type === "GPU").pid, "SIGKILL"),
  );
  await expect.poll(() => app.page.evaluate("witness.isContextLost()")).toBe(true);
  await expect.poll(async () => countChangedPixels(before, await picture("after"))).toBe(0);
  await app.seek(5);
  await expectColors(canvasOf("3D!1"), middle, { cube: [0, 0, "green"] });
});
