import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import {
  GEO_PATH,
  geoPathMessage,
  rosTopic,
  SCHEMAS,
  schemasMessage,
  SNAPSHOT,
  snapshotMessage,
} from "../engine/data-tamer/testing/ros";
import { expect, layoutOf, ROOT, test } from "./helpers/app";
import { corpusPath, skipCorpus } from "./helpers/corpus";
import { connect, useRobots } from "./helpers/live";
import { exportedCsv } from "./helpers/panels";
import { atRate, writeMcap } from "./helpers/recordings";

const startRobot = useRobots(test);
const plotOf = (...paths) => ({ "Plot!1": { paths: paths.map((value) => ({ value })) } });
const legendOf = (app) =>
  app.panel("Plot").getByRole("list", { name: "Legend" }).getByRole("listitem");
const samplesOf = async (item) => parseInt((await item.getAttribute("title"))?.replaceAll(",", ""));

/** Whether anything red is drawn at each of these fractions of the plot's width. */
const redAt = (panel, fractions) =>
  panel.locator("canvas").evaluate((canvas, fractions) => {
    const area = canvas.parentElement.querySelector(".u-over").getBoundingClientRect();
    const left = area.left - canvas.getBoundingClientRect().left;
    return fractions.map((fraction) => {
      const { data } = canvas
        .getContext("2d")
        .getImageData(left + area.width * fraction, 0, 1, canvas.height);
      return data.some(
        (red, at) => at % 4 === 0 && red > 200 && data[at + 1] < 80 && data[at + 3] > 40,
      );
    });
  }, fractions);

test("the C++ library's files plot, with the values that it logged", async ({ launch }) => {
  test.skip(skipCorpus);
  const plotted = [
    ["basic", "basic.v_int16", "v_int16"],
    ["nested", 'robot/state."imu/accel"[2]', "imu/accel[2]"],
    ["nested", "planner.plan.wheels[1].rpm", "plan/wheels[1]/rpm"],
    ["compressed", "controller.tip.x", "tip/x"],
  ];
  const names = ["basic", "nested", "compressed"];
  const app = await launch({
    open: names.map((name) => corpusPath(`datatamer/${name}.mcap`)),
    layout: layoutOf(plotOf(...plotted.map(([, path]) => path))),
  });
  const expected = plotted.flatMap(([file, , key]) =>
    JSON.parse(
      readFileSync(corpusPath(`datatamer/${file}.expected.json`), "utf8"),
    ).snapshots.flatMap(({ series }) => series[key] ?? []),
  );
  await expect(legendOf(app).last()).toHaveAttribute("title", "20 samples");
  const lines = await exportedCsv(app, app.panel("Plot"));
  expect(lines.slice(1).map((line) => Number(line.split(",").at(-1)))).toEqual(
    expected.map((it) => it + 0),
  );

  await app.drop(corpusPath("mcap/data-tamer.mcap"));
  await expect(legendOf(app).first()).toHaveAttribute("title", "There is no topic basic");
  await app.panel("Plot").getByLabel("Add a series").fill("channelB.");
  await app.page.getByRole("option").first().click();
  await expect(legendOf(app).nth(4)).toHaveAttribute("title", "500 samples");
});

const topicOf = ({ wire }, messages) => ({
  ...wire,
  schema: { encoding: "ros2msg", data: wire.schema },
  encode: (bytes) => bytes,
  messages,
});

/** Ten seconds of snapshots, whose schema comes halfway. */
const armTopics = (valuesAt) => ({
  "/r/data": topicOf(
    SNAPSHOT,
    atRate(10, 101, (n) => snapshotMessage("arm", n, ...valuesAt(n))),
  ),
  "/r/schemas": topicOf(SCHEMAS, [[5, schemasMessage("arm")]]),
});

test("a state ends where its field was switched off", async ({ launch, folder }) => {
  const valuesAt = (n) => (n < 10 || (n >= 40 && n < 60) || n >= 90 ? [] : [n < 80 ? 3 : 4]);
  const app = await launch({
    open: await writeMcap(join(folder, "bag.mcap"), armTopics(valuesAt)),
    layout: layoutOf({
      "StateTransitions!1": { paths: [{ value: '/r/data/arm."arm/x"', label: "Mode" }] },
    }),
  });
  const panel = app.panel("State Transitions");
  const states = panel.getByRole("list", { name: "Mode" }).getByRole("listitem");
  const inTenths = (items) =>
    items.map(({ textContent, offsetLeft, offsetWidth, parentElement }) => [
      textContent,
      ...[offsetLeft, offsetLeft + offsetWidth].map((x) =>
        Math.round((10 * x) / parentElement.offsetWidth),
      ),
    ]);
  await expect
    .poll(() => states.evaluateAll(inTenths))
    .toEqual([
      ["3", 1, 4],
      ["3", 6, 8],
      ["4", 8, 9],
    ]);

  const area = panel.getByTestId("plot-area");
  const { width } = await area.boundingBox();
  await area.hover({ position: { x: width * 0.3, y: 30 } });
  await expect(panel.getByRole("tooltip")).toHaveText("Mode3");
  await area.hover({ position: { x: width * 0.5, y: 30 } });
  await expect(panel.getByRole("tooltip")).toHaveCount(0);
});

test("a bag's snapshots plot with gaps and a count of bad ones, beside its GeoPath", async ({
  launch,
  folder,
}) => {
  const valuesAt = (n) => (n >= 40 && n < 60 ? [] : n % 30 === 7 ? [1, 2] : [Math.sin(n / 8)]);
  const app = await launch({
    open: await writeMcap(join(folder, "bag.mcap"), {
      ...armTopics(valuesAt),
      "/plan": topicOf(GEO_PATH, [[0, geoPathMessage([47, 8], [47.001, 8.002], [47.003, 8.002])]]),
    }),
    layout: layoutOf({
      "Plot!1": { paths: [{ value: '/r/data/arm."arm/x"', color: "#ff0000" }] },
      "map!1": {},
    }),
  });
  await expect(legendOf(app)).toHaveAttribute("title", "77 samples");
  await expect(legendOf(app)).toContainText("4 skipped");
  await expect
    .poll(() => redAt(app.panel("Plot"), [0.07, 0.3, 0.5, 0.7]))
    .toEqual([true, true, false, true]);
  await expect(app.panel("Map").getByTestId("scale")).toHaveText(/^\d+ m$/);
});

test("the example plots live while it writes its file, and so do a robot's snapshots", async ({
  launch,
  folder,
}) => {
  const app = await launch({
    layout: layoutOf(plotOf("controller.joint249__position", '/r/data/arm."arm/x"')),
  });
  const example = spawn(process.execPath, [
    join(ROOT, "telemetry/examples/thousand-variables.js"),
    folder,
    "0",
  ]);
  const ended = once(example, "close");
  let printed = "";
  example.stdout.on("data", (text) => (printed += text));
  try {
    await expect.poll(() => printed).toContain("Logging to");
    await connect(app, /ws:\S+\d/.exec(printed)[0]);
    await expect.poll(() => samplesOf(legendOf(app).first())).toBeGreaterThan(2000);
  } finally {
    example.kill("SIGINT");
    await ended;
  }
  const [, taken] = /Took (\d+) snapshots; the file dropped 0/.exec(printed);
  await app.drop(/Logging to (\S+)/.exec(printed)[1]);
  await expect(legendOf(app).first()).toHaveAttribute("title", /has no field/);
  await app.panel("Plot").getByLabel("Add a series").fill("joint249/pos");
  await app.page.getByRole("option", { name: 'controller."joint249/position"' }).click();
  await expect.poll(() => samplesOf(legendOf(app).nth(2))).toBe(Number(taken));

  const robot = await startRobot();
  const [schemas, data] = [
    rosTopic(robot, "/r/schemas", SCHEMAS),
    rosTopic(robot, "/r/data", SNAPSHOT),
  ];
  await connect(app, robot.url);
  await expect.poll(() => schemas.isSubscribed() && data.isSubscribed()).toBe(true);
  data.send(1e9, snapshotMessage("arm", 1, 1));
  schemas.send(2e9, schemasMessage("arm"));
  data.send(3e9, snapshotMessage("arm", 2, 2));
  await expect(legendOf(app).nth(1)).toHaveAttribute("title", "2 samples");
});
