import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { encode } from "fast-png";

import { expect, test } from "./helpers/app";
import { corpusPath, skipCorpus } from "./helpers/corpus";
import { listen } from "./helpers/listener";
import { gridOf, settingsOf } from "./helpers/panels";
import { atRate, writeMcap } from "./helpers/recordings";

const MARKUP = "<img src=x><b>bold</b>";
const status = (name, level, value) => ({
  status: [{ name, hardware_id: "bot", level, message: MARKUP, values: [{ key: 'T "C"', value }] }],
});
const FIELD = {
  type: "Feature",
  properties: { name: MARKUP },
  geometry: { type: "Point", coordinates: [11.0002, 48.0004] },
};
const ROBOT = {
  "/state": {
    messages: atRate(1, 11, (n) => ({
      speed: n,
      wheels: Array.from({ length: 500 }, (_, id) => ({
        id,
        at: { x: (id * 7) % 500 },
        tags: [`t${id}`],
      })),
    })),
  },
  "/log": {
    schemaName: "foxglove.Log",
    messages: atRate(500, 5001, (n) => ({
      level: n % 1000 === 0 ? 4 : 2,
      name: n % 2000 === 0 ? "drive" : "planner",
      message: n === 3000 ? MARKUP : `line ${n}`,
    })),
  },
  "/diagnostics": {
    schemaName: "diagnostic_msgs/DiagnosticArray",
    messages: [
      [0, status("lidar", 0, "1")],
      ...atRate(1, 11, (n) => status("motor", n < 5 ? 0 : 2, `${40 + n}`)),
    ],
  },
  "/fix": {
    schemaName: "foxglove.LocationFix",
    messages: atRate(1, 11, (n) => ({
      latitude: 48 + (n - 5) / 1e4,
      longitude: 11 + (n - 5) / 1e4,
    })),
  },
  "/field": { schemaName: "foxglove.GeoJSON", messages: [[0, { geojson: JSON.stringify(FIELD) }]] },
};

/** A PMTiles archive whose one green tile is the whole world. */
function greenWorld() {
  const tile = encode({ width: 1, height: 1, data: Uint8Array.of(0, 200, 0, 255) });
  // One entry: its tile id, run length, byte length, and offset plus one.
  const directory = Uint8Array.of(1, 0, 1, tile.length, 1);
  const header = Buffer.alloc(127);
  header.write("PMTiles\x03");
  const end = header.length + directory.length;
  [127, directory.length, end, 0, end, 0, end, tile.length, 1, 1, 1].forEach((number, index) =>
    header.writeBigUInt64LE(BigInt(number), 8 + 8 * index),
  );
  const [CLUSTERED, UNCOMPRESSED, PNG] = [1, 1, 2];
  header.set([CLUSTERED, UNCOMPRESSED, UNCOMPRESSED, PNG], 96);
  return Buffer.concat([header, directory, tile]);
}

test("Table, Log, Diagnostics, Gauge, Indicator, Slider, Info and Map", async ({
  launch,
  folder,
}) => {
  const app = await launch({
    open: await writeMcap(join(folder, "robot.mcap"), ROBOT, { chunkSize: 1 << 16 }),
    layout: gridOf(
      {
        "Table!1": { topicPath: "/state.wheels" },
        "map!1": {},
      },
      { "RosOut!1": {}, "DiagnosticSummary!1": {} },
      {
        "Gauge!1": { path: "/state.speed.@mul($gain)", maxValue: 50 },
        "Indicator!1": {
          path: "/state.speed",
          rules: [{ operator: ">=", rawValue: "5", label: "Fast" }],
          fallbackLabel: "Slow",
        },
        "GlobalVariableSliderPanel!1": { globalVariableName: "gain", sliderProps: { max: 3 } },
        "SourceInfo!1": {},
      },
    ),
  });
  const { page } = app;

  await test.step("Table sorts, scrolls and opens nested values", async () => {
    const table = app.panel("Table");
    const firstCells = table.getByRole("row").nth(1).getByRole("cell");
    await expect(table.getByRole("columnheader")).toHaveText(["#", "id", "at.x", "tags"]);
    expect(await table.getByRole("row").count()).toBeLessThan(40);
    await table.getByRole("button", { name: "at.x" }).click();
    await expect(firstCells).toHaveText(["0", "0", "1 item"]);
    await table.getByRole("button", { name: "at.x" }).click();
    await expect(firstCells).toHaveText(["357", "499", "1 item"]);
    await firstCells.getByRole("button").click();
    await expect(table.getByRole("cell")).toHaveText(["t357"]);
    await table.getByRole("button", { name: "Back" }).click();
    await table.getByRole("table").evaluate((element) => (element.scrollTop = 1e6));
    await expect(table.getByRole("rowheader").last()).toHaveText("0");
  });

  await test.step("Log filters, and seeks on a click", async () => {
    const log = app.panel("Log");
    await expect(log.getByTestId("line-count")).toHaveText("5,001 lines");
    await expect(app.panel("Indicator").getByRole("status")).toHaveText("Slow");
    await app.seek(9);
    await expect(log.locator('[aria-current="true"]')).toContainText("line 4500");
    await log.getByLabel("Level").selectOption({ label: "Error and up" });
    await expect(log.getByTestId("line-count")).toHaveText("6 of 5,001 lines");
    await app.menu(log.getByLabel("Nodes"), "drive");
    await expect(log.getByRole("listitem")).toHaveCount(3);
    await log.getByLabel("Search the log").fill("<B>");
    await expect(log.getByRole("listitem")).toHaveText([`0:06.000ERRORplanner${MARKUP}`]);
    await log.getByRole("listitem").click();
    await expect(app.time).toHaveValue("0:06.000");
  });

  await test.step("the slider's variable reaches the Gauge; Indicator and Info follow", async () => {
    await expect(app.panel("Gauge")).toContainText("$gain is not set");
    await app.panel("Variable Slider").getByRole("slider").fill("3");
    await expect(app.panel("Gauge").getByRole("meter")).toHaveAttribute("aria-valuenow", "18");
    await expect(app.panel("Indicator").getByRole("status")).toHaveText("Fast");
    const info = app.panel("Data Source Info");
    await expect(info).toContainText(/robot\.mcap.*0:10\.000/);
    await expect(info.getByRole("row", { name: "/diagnostics" })).toContainText("121.1 Hz");
  });

  await test.step("Map hovers, seeks, shows properties as text, and reads a tile file", async () => {
    const map = app.panel("Map");
    const view = map.getByLabel("Map view");
    await expect(map.getByTestId("scale")).toHaveText(/^\d+ m$/);
    await view.hover();
    await expect(map.getByRole("tooltip")).toHaveText("0:05.000 at 48.0000000, 11.0000000");
    await view.click();
    await expect(app.time).toHaveValue("0:05.000");
    const { width, height } = await view.boundingBox();
    const perStep = (height - 40) / 10;
    const position = {
      x: width / 2 + 2 * perStep * Math.cos((48 * Math.PI) / 180),
      y: height / 2 - 4 * perStep,
    };
    await expect(async () => {
      await view.hover({ position });
      await expect(map.locator(".leaflet-tooltip")).toHaveText(`name: ${MARKUP}`, { timeout: 500 });
    }).toPass({ timeout: 15_000 });

    await app.seek(8);
    await (await settingsOf(app, map)).getByLabel("Follow").selectOption({ label: "/fix" });
    for (const second of [8, 2]) {
      await app.seek(second);
      await expect(async () => {
        await map.getByRole("heading").hover();
        await view.hover();
        await expect(map.getByRole("tooltip")).toContainText(`0:0${second}.000`, { timeout: 500 });
      }).toPass({ timeout: 15_000 });
    }

    writeFileSync(join(folder, "world.pmtiles"), greenWorld());
    await app.answerOpenDialog(join(folder, "world.pmtiles"));
    const background = (await settingsOf(app, map)).getByLabel("Background");
    await background.selectOption({ label: "Tile file (PMTiles)" });
    const green = (canvas) => canvas.getContext("2d").getImageData(9, 9, 1, 1).data[1];
    await expect.poll(() => map.locator("canvas.leaflet-tile").first().evaluate(green)).toBe(200);
  });

  await test.step("Diagnostics go stale, are pinned, open in detail and are plotted", async () => {
    const summary = app.panel("Diagnostics Summary");
    await app.seek(7);
    await expect(summary.getByRole("listitem")).toHaveText([
      `ERRORbot: motor${MARKUP}`,
      /^STALEbot: lidar/,
    ]);
    await summary.getByLabel("Pin lidar").click();
    await expect(summary.getByRole("listitem")).toHaveText([/lidar/, /motor/]);
    const detail = app.panel("Diagnostics Detail");
    await summary.getByText("bot: lidar").click();
    await expect(detail.getByRole("definition")).toHaveText("1");
    await summary.getByText("bot: motor").click();
    await expect(detail.getByRole("definition")).toHaveText("47");
    await detail.getByLabel('Plot T "C"').click();
    await expect(app.panel("Plot").getByRole("listitem")).toHaveAttribute("title", "11 samples");
  });
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});

test("Map asks before going online", async ({ launch, folder }) => {
  const server = await listen();
  const app = await launch({
    open: await writeMcap(join(folder, "fix.mcap"), { "/fix": ROBOT["/fix"] }),
    layout: gridOf({
      "map!1": { layer: "custom", customTileUrl: `${server.origin}/{z}/{x}/{y}.png` },
    }),
  });
  const background = (await settingsOf(app, app.panel("Map"))).getByLabel("Background");
  await background.selectOption({ label: "Online tiles" });
  await expect(app.notice(server.host)).toBeVisible();
  expect(server.heard).toEqual([]);
  await app.notice(server.host).getByRole("button", { name: "Allow" }).click();
  await expect.poll(() => server.heard.join()).toMatch(/\/\d+\/\d+\/\d+\.png/);
});

test("a field that is dragged onto a panel is shown there", async ({ launch, folder }) => {
  const app = await launch({
    open: await writeMcap(join(folder, "robot.mcap"), ROBOT),
    layout: gridOf(
      { "Gauge!1": {}, "Indicator!1": { rules: [{ rawValue: "0", label: "Still" }] } },
      { "Table!1": {}, "RawMessages!1": {}, "StateTransitions!1": {} },
    ),
  });
  const topics = await app.sidebar("Topics");
  await topics.getByLabel("Fields of /state").click();
  for (const [title, path, shown] of [
    ["Gauge", "/state.speed", "0"],
    ["Indicator", "/state.speed", "Still"],
    ["Table", "/state.wheels", "at.x"],
    ["Raw Messages", "/state.wheels", "500 items"],
    ["State Transitions", "/state.speed", "/state.speed"],
  ]) {
    const panel = app.panel(title);
    await topics.getByTitle(path, { exact: true }).dragTo(panel);
    await expect(panel.getByText(shown).first(), title).toBeVisible();
  }
});

test("the panels read a real ULog and a real bag", async ({ launch }) => {
  test.skip(skipCorpus, "../shared/data is not there");
  const app = await launch({
    open: corpusPath("ulog/sample.ulg"),
    layout: gridOf(
      {
        "Plot!1": {
          paths: [
            { value: "sensor_combined.gyro_rad[0]", timestampMethod: "headerStamp" },
            { value: "/turtle1/pose.x" },
          ],
        },
        "StateTransitions!1": {
          paths: [{ value: "vehicle_status.arming_state" }, { value: "/rosout.name" }],
        },
      },
      { "RosOut!1": {}, "Table!1": { topicPath: "/tf.transforms" } },
    ),
  });
  const [legend, states] = [
    app.panel("Plot").getByRole("listitem"),
    app.panel("State Transitions"),
  ];
  await expect(legend.first()).toHaveAttribute("title", "17,070 samples");
  await expect(states.getByRole("listitem")).toHaveText(["0"]);
  await expect(app.panel("Log")).toContainText("no barometer found");

  await app.drop(corpusPath("ros1/turtlesim-lz4.bag"));
  await expect(legend.last()).toHaveAttribute("title", "1,344 samples");
  await expect(legend.first()).toHaveAttribute("title", /There is no topic/);
  await expect(states.getByRole("listitem").last()).toHaveText(/^\/static_transform_publisher/);
  await expect(app.panel("Log")).toContainText("Subscribing to /rosout");
  await app.seek(5);
  await expect(app.panel("Table").getByRole("row").last()).toContainText("turtle");
});

test("a Foxglove layout opens its panels configured, and keeps the keys they do not use", async ({
  launch,
  folder,
}) => {
  test.skip(skipCorpus, "../shared/data is not there");
  const saved = JSON.parse(readFileSync(corpusPath("layouts/nuscenes.json"), "utf8"));
  const configs = Object.entries((saved.data ?? saved).configById);
  const having = (type) => Object.fromEntries(configs.filter(([id]) => type.test(id)));
  const layout = gridOf(having(/^(map|StateTransitions)!/), having(/^(Diagnostic\w+|SourceInfo)!/));
  const brake = (value) => ({
    status: [{ name: "CAN", hardware_id: "", level: 0, values: [{ key: "brake_switch", value }] }],
  });
  const open = await writeMcap(join(folder, "car.mcap"), {
    "/fix": ROBOT["/fix"],
    "/diagnostics": {
      ...ROBOT["/diagnostics"],
      messages: [
        [0, brake("1")],
        [5, brake("2")],
      ],
    },
  });
  const app = await launch({ open, layout });
  await expect(app.panel("State Transitions").getByRole("listitem")).toHaveText(["1", "2"]);
  await expect(app.panel("Diagnostics Detail").getByRole("term")).toHaveText("brake_switch");
  await expect(app.panel("Map").getByTestId("scale")).toHaveText(/^\d+ m$/);
  await expect(app.notice("openstreetmap")).toHaveCount(0);

  await app.panel("Diagnostics Detail").getByRole("button", { name: "CAN" }).click();
  await expect(app.panel("Diagnostics Detail").getByRole("term")).toHaveCount(0);
  const exported = await app.download(() => app.menu(/^Layout:/, "Export"));
  expect(JSON.parse(readFileSync(exported, "utf8")).configById).toMatchObject(layout.configById);
});
