import { readFileSync } from "node:fs";
import { join } from "node:path";

import { decode } from "fast-png";

import { expect, test } from "./helpers/app";
import { exportedCsv, gridOf, panelById, settingsOf } from "./helpers/panels";
import { atRate, START, writeMcap } from "./helpers/recordings";

const pathsOf = (...paths) => paths.map((path) => (path.value ? path : { value: path }));
const legendOf = (plot) => plot.getByRole("list", { name: "Legend" }).getByRole("listitem");
const rowOf = (plot, name) => plot.getByRole("row", { name }).getByRole("cell");

test("Plot measures, follows, syncs, exports and takes other x axes", async ({
  launch,
  folder,
}) => {
  const signal = (n) => ({
    header: { stamp: { sec: 0, nsec: 0 } },
    taken: START + n / 100 + 0.5,
    ramp: n / 100,
    tone: 3 * Math.sin((2 * Math.PI * n) / 8),
    mode: n < 500 ? "idle" : "<b>busy</b>",
    path: Array.from({ length: n < 500 ? 3 : 2 }, (_, index) => n + index),
  });
  const app = await launch({
    open: await writeMcap(join(folder, "run.mcap"), {
      "/s": { messages: atRate(100, 1001, signal) },
    }),
    layout: gridOf(
      {
        "Plot!main": {
          paths: pathsOf("/s.ramp", { value: "/s.tone", yAxis: "right", stepped: true }, "7"),
        },
      },
      {
        "Plot!window": {
          paths: pathsOf(
            { value: "/s.ramp", timestampMethod: "headerStamp" },
            { value: "/s.ramp", timestampMethod: "customField", timestampPath: "/s.taken" },
            "/renamed.ramp",
          ),
          followingViewWidth: 2,
          isSynced: false,
        },
        "Plot!index": { paths: pathsOf("/s.path[:]"), xAxisVal: "index" },
        "StateTransitions!1": { paths: pathsOf("/s.mode") },
      },
    ),
  });
  const { page } = app;
  const [main, following, index] = ["main", "window", "index"].map((id) =>
    panelById(app, `Plot!${id}`),
  );
  const states = app.panel("State Transitions");

  await test.step("two cursors and statistics", async () => {
    await expect(legendOf(main).first()).toHaveAttribute("title", "1,001 samples");
    await main.getByLabel("Measure between two cursors").click();
    await main.getByLabel("Statistics").click();
    await expect(rowOf(main, "/s.ramp")).toHaveText([
      "2.5",
      "7.5",
      "5",
      "0",
      "10",
      "5",
      "2.88964",
      "1001",
    ]);
    await main.getByLabel("Cursor B").press("ArrowRight");
    await expect(rowOf(main, "Time (s)")).toHaveText(["2.5", "7.55", "5.05"]);
    await main.getByLabel("Measure between two cursors").click();
  });

  await test.step("a spectrum, and a picture of both charts", async () => {
    await main.getByLabel("Spectrum (FFT)").click();
    const spectrum = main.getByTestId("spectrum");
    await expect(spectrum).toHaveAttribute("aria-busy", "false");
    const { width } = await spectrum.getByTestId("plot-area").boundingBox();
    await spectrum.getByTestId("plot-area").hover({ position: { x: width * 0.236, y: 2 } });
    await expect(main.getByRole("tooltip")).toContainText("/s.tone3at 12.5 Hz");
    const png = await app.download(() => app.menu(main.getByLabel("Export the plot"), "PNG"));
    expect(new Set(decode(readFileSync(png)).data).size).toBeGreaterThan(50);
    await main.getByLabel("Spectrum (FFT)").click();
  });

  await test.step("a lost topic is marked and remapped, and zero stamps are owned up to", async () => {
    await expect(following.getByLabel(/Log time stands in .* 1,001 messages/)).toBeVisible();
    await expect(following.getByLabel("There is no topic /renamed")).toBeVisible();
    await app.menu(following.getByLabel("Use another topic"), "/s");
    await expect(legendOf(following).nth(2)).toHaveAttribute("title", "1,001 samples");
  });

  await test.step("a window and an array follow the playhead", async () => {
    await expect(legendOf(index)).toHaveAttribute("title", "3 samples");
    await app.seek(6);
    await page.mouse.move(0, 0);
    await expect(legendOf(following).locator("> span:not([title])")).toHaveText(["6", "5.5", "6"]);
    const lines = await exportedCsv(app, following);
    expect([lines[0], lines[1], lines.at(-1)]).toEqual([
      "series,time,elapsed,value",
      `/s.ramp,${START + 4}.000000000,4.000000000,4`,
      `/s.ramp,${START + 6}.000000000,6.000000000,6`,
    ]);
    await expect(legendOf(index)).toHaveAttribute("title", "2 samples");
    expect(await exportedCsv(app, index)).toEqual([
      "series,x,value",
      "/s.path[:],0,600",
      "/s.path[:],1,601",
    ]);
  });

  await test.step("zoom, hover and marks are shared with State Transitions", async () => {
    await page.keyboard.press("b");
    await page.getByRole("dialog").getByRole("textbox").fill("Here");
    await page.keyboard.press("Enter");
    await expect(states.getByTestId("marks")).toHaveAttribute("data-count", "1");
    await expect(states.getByRole("listitem")).toHaveText(["idle", "<b>busy</b>"]);
    await states.getByTestId("plot-area").hover({ position: { x: 60, y: 30 } });
    await expect(legendOf(main).first()).toHaveText(/^\/s\.ramp[12]/);
    await page.mouse.wheel(0, -700);
    await expect(states.getByRole("listitem")).toHaveText(["idle"]);
    await expect(main.getByTestId("marks")).toHaveAttribute("data-count", "0");
    await expect(following.getByLabel("Show everything")).toBeDisabled();
    await main.getByLabel("Show everything").click();
    await expect(states.getByRole("listitem")).toHaveCount(2);
  });

  await test.step("a transform is chosen in the settings", async () => {
    const settings = await settingsOf(app, main);
    await settings.getByLabel("Transform").first().selectOption({ label: "Integral" });
    await expect(rowOf(main, "/s.ramp.@integral").nth(1)).toHaveText("50");
  });
});

test("a second recording is overlaid, shifted, and kept in a saved XY plot", async ({
  launch,
  folder,
}) => {
  const run = (name, first, from) =>
    writeMcap(join(folder, name), {
      "/s": {
        messages: atRate(1, 4, (n) => ({ v: first + n })).map(([at, it]) => [at + from, it]),
      },
    });
  const [open, other] = [await run("a.mcap", 0, 0), await run("b.mcap", 100, 500)];
  async function compare(app) {
    await expect(legendOf(panelById(app, "Plot!time")).first()).toHaveAttribute(
      "title",
      "4 samples",
    );
    await app.answerOpenDialog(other);
    await app.menu(app.page.getByTitle("Data source"), "Compare with recording…");
    await expect(app.page.getByLabel("Compared with b.mcap")).toBeVisible();
  }
  const layout = gridOf({
    "Plot!time": { paths: pathsOf("/s.v") },
    "Plot!xy": { paths: pathsOf("/s.v"), xAxisVal: "custom" },
  });
  const app = await launch({ open, layout });
  await compare(app);
  const [plot, xy] = [panelById(app, "Plot!time"), panelById(app, "Plot!xy")];
  await plot.getByLabel("Overlay the compared recording").click();
  await app.seek(2);
  await app.page.mouse.move(0, 0);
  await expect(legendOf(plot)).toHaveText(["/s.v2", "/b/s.v102"]);

  await app.menu("Compared with b.mcap", "Set an offset…");
  await app.page.getByLabel("Seconds", { exact: true }).fill("1");
  await app.page.getByRole("button", { name: "Align" }).click();
  await expect(async () => {
    await app.seek(2);
    await expect(legendOf(plot)).toHaveText(["/s.v2", "/b/s.v101"], { timeout: 1000 });
  }).toPass();

  await (await settingsOf(app, xy)).getByLabel("X field").fill("/b/s.v");
  await expect(xy).toContainText("/b/s.v");
  await app.close();

  const again = await launch({ open });
  const reloaded = panelById(again, "Plot!xy");
  await expect(reloaded.getByLabel("There is no topic /b/s")).toBeVisible();
  await compare(again);
  await expect(legendOf(panelById(again, "Plot!time"))).toHaveCount(2);
  await expect(legendOf(reloaded)).toHaveAttribute("title", "4 samples");
  const pairs = (await exportedCsv(again, reloaded)).map((line) => line.split(",").slice(3).join());
  expect(pairs).toEqual(["value,x", "0,100", "1,101", "2,102", "3,103"]);
});
