// A working day in short. MINUTES=3 tries it; SEED repeats a run's choices.
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { generateSample } from "../../engine/sample";
import { expect, test } from "../helpers/app";
import { install } from "../helpers/extensions";
import { gridOf } from "../helpers/panels";
import { COUNTING, writeMcap } from "../helpers/recordings";
import {
  COUNT_EXTENSION,
  countIn,
  expectSampleDrawn,
  runCommand,
  SAMPLE_PANELS,
  saveLayout,
} from "../helpers/tour";
import { countGlObjects, EXPOSE_GC, readVitals } from "./vitals";

const MINUTES = Number(process.env.MINUTES ?? 30);
const SEED = Number(process.env.SEED ?? 1);
const ROUNDS = Math.ceil((50 * MINUTES) / 30);
const WARM_UP_ROUNDS = Math.min(ROUNDS, 5);
/** By what part each figure may rise. Allocators and caches do not give everything back. */
const MAY_RISE = {
  megabytes: 0.15,
  pageObjects: 0.05,
  workerObjects: 0.05,
  nodes: 0.05,
  listeners: 0.05,
  processes: 0,
  workers: 0,
  glContexts: 0,
  glObjects: 0.05,
};

let state = SEED;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;

async function prepare(folder, home) {
  await install(home, COUNT_EXTENSION);
  const topics = Object.fromEntries(
    ["/lidar/points", "/scene", "/robot_description", "/camera/image"].map((it) => [
      it,
      { visible: true },
    ]),
  );
  saveLayout(
    home,
    "Drive",
    gridOf({ ...SAMPLE_PANELS, "3D!1": { topics } }, { "map!1": {}, "RosOut!1": {} }),
  );
  saveLayout(
    home,
    "Inspect",
    gridOf({ "tour.Count!1": {}, "RawMessages!1": { topicPath: "/odom" } }),
  );
  const drive = join(folder, "drive.mcap");
  writeFileSync(drive, await generateSample());
  return { drive, count: await writeMcap(join(folder, "count.mcap"), COUNTING) };
}

test(`${MINUTES} minutes of use leave memory, processes and GPU objects level`, async ({
  launch,
  folder,
  home,
}) => {
  test.setTimeout((MINUTES * 4 + 10) * 60_000);
  const files = await prepare(folder, home);
  const app = await launch({ open: EXPOSE_GC });
  const { page } = app;
  await page.evaluate(countGlObjects);
  const button = (name) => page.getByRole("button", { name, exact: true });
  const show = (layout) => app.menu(/^Layout:/, layout);

  async function open(name) {
    await app.answerOpenDialog(files[name]);
    await runCommand(app, "Open recording");
    await expect(page).toHaveTitle(`${name}.mcap – Sightline`);
  }

  /** By a click, since Chromium's undo history keeps a text node for each time that is typed. */
  async function seekAtRandom() {
    const timeline = page.getByRole("slider", { name: "Timeline" });
    const { width, height } = await timeline.boundingBox();
    await timeline.click({ position: { x: 1 + random() * (width - 2), y: height / 2 } });
  }

  async function playUntil(end) {
    await button("Play").click();
    do {
      await seekAtRandom();
      const sought = await app.time.inputValue();
      await expect(app.time, "playback goes on").not.toHaveValue(sought);
      await page.waitForTimeout(Math.min(500 + random() * 6000, Math.max(0, end - Date.now())));
    } while (Date.now() < end);
    await button("Pause").click();
  }

  /** Closes and opens two files and an extension's panel, and plays until `end`. */
  async function round(end) {
    await runCommand(app, "Close recording");
    await expect(page).toHaveTitle("Sightline");
    await open("count");
    await show("Inspect");
    await app.seek(3);
    await expect(countIn(app)).toHaveText("Counted 30");
    await open("drive");
    await show("Drive");
    await playUntil(end);
  }

  async function atRest() {
    await page.mouse.move(0, 0);
    await app.seek(22);
    await expectSampleDrawn(app);
    return await readVitals(app);
  }

  await open("drive");
  await runCommand(app, "Loop");
  for (let done = 0; done < WARM_UP_ROUNDS; done++) await round(Date.now() + 3000);
  const vitals = { "warmed up": await atRest() };

  const half = MINUTES * 30_000;
  const began = Date.now();
  for (let done = 1; done <= ROUNDS; done++) await round(began + (half * done) / ROUNDS);
  vitals[`after ${ROUNDS} rounds`] = await atRest();

  // Opening a file starts every panel afresh, which would hide what a panel piles up as it plays.
  await playUntil(Date.now() + half / 5);
  vitals["caches filled"] = await atRest();
  await playUntil(Date.now() + (half * 4) / 5);
  vitals["after playing"] = await atRest();

  console.table(vitals);
  const [warm, reopened, filled, played] = Object.values(vitals);
  for (const [name, part] of Object.entries(MAY_RISE)) {
    expect
      .soft(reopened[name], `${name}, over the rounds`)
      .toBeLessThanOrEqual(warm[name] * (1 + part));
    expect
      .soft(played[name], `${name}, over playback`)
      .toBeLessThanOrEqual(filled[name] * (1 + part));
  }
  await expect(await app.sidebar("Problems")).toContainText("No problems");
});
