import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, layoutOf, test } from "./helpers/app";
import { corpusPath, skipCorpus } from "./helpers/corpus";
import { COUNTING, writeMcap } from "./helpers/recordings";

const exported = async (app) =>
  JSON.parse(readFileSync(await app.download(() => app.menu(/^Layout:/, "Export")), "utf8"));

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

test("panels are added, split, moved, resized and closed, and come back at the next start", async ({
  launch,
  folder,
  home,
}) => {
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const app = await launch({
    open,
    layout: layoutOf({ "RawMessages!1": { topicPath: "/count" } }),
  });
  const { page } = app;
  const [raw, plot] = [app.panel("Raw Messages"), app.panel("Plot")];

  await app.menu("Add panel", "Plot");
  await plot.getByLabel("Add a series").fill("/count.half");
  await page.keyboard.press("Enter");
  await app.menu(raw.getByLabel("Panel actions"), "Split down");
  await expect(raw).toHaveCount(2);
  await app.menu(
    page.locator('[data-panel-id="RawMessages!1"]').getByLabel("Panel actions"),
    "Close panel",
  );
  await expect(raw.getByLabel("Message path")).toHaveValue("/count");

  const [from, to] = [await plot.boundingBox(), await raw.boundingBox()];
  await drag(page, [from.x + 100, from.y + 14], [to.x + to.width / 2, to.y + 40]);
  const bar = await page.getByRole("separator", { name: "Resize panels" }).boundingBox();
  await drag(page, [bar.x + 100, bar.y + 2], [bar.x + 100, to.y + to.height / 4]);
  await plot.getByRole("heading").dblclick();
  await page.keyboard.type("Halves\n");
  await app.close();

  const [file] = readdirSync(join(home, "layouts"));
  const { layout, configById } = JSON.parse(readFileSync(join(home, "layouts", file), "utf8"));
  expect(layout).toEqual({
    direction: "column",
    first: expect.stringMatching(/^Plot!/),
    second: expect.stringMatching(/^RawMessages!/),
    splitPercentage: expect.closeTo(25, 0),
  });
  expect(configById).toEqual({
    [layout.first]: {
      paths: [{ value: "/count.half", enabled: true }],
      foxglovePanelTitle: "Halves",
    },
    [layout.second]: { topicPath: "/count" },
  });

  const again = await launch({ open });
  await expect(again.panel("Halves").getByRole("listitem")).toHaveAttribute("title", "101 samples");
  expect((await again.panel("Halves").boundingBox()).height).toBeCloseTo(to.height / 4, -1);
});

test("layouts are named, duplicated, switched, undone and deleted", async ({ launch }) => {
  const app = await launch({ layout: layoutOf({ "Plot!1": {} }) });
  const { page } = app;
  await app.menu(/^Layout:/, "Rename");
  await page.getByRole("textbox", { name: "Name" }).fill("Tuning");
  await page.keyboard.press("Enter");
  await app.menu(/^Layout:/, "Duplicate");
  await expect(page.getByRole("button", { name: "Layout: Tuning copy" })).toBeVisible();

  await page.keyboard.press("Control+k");
  await page.keyboard.type("add raw\n");
  await expect(app.panel("Raw Messages")).toBeVisible();
  await page.keyboard.press("Control+z");
  await expect(app.panel("Raw Messages")).toHaveCount(0);
  await page.keyboard.press("Control+Shift+z");
  await expect(app.panel("Raw Messages")).toBeVisible();

  await app.panel("Plot").getByLabel("Maximise").click();
  await expect(app.panel("Raw Messages")).toBeHidden();
  await app.panel("Plot").getByLabel("Restore").click();

  await app.menu(/^Layout:/, "Delete");
  await page.getByRole("button", { name: "Delete" }).click();
  await expect(page.getByRole("button", { name: "Layout: Tuning", exact: true })).toBeVisible();
  await expect(app.panel("Raw Messages")).toHaveCount(0);

  await app.menu(/^Layout:/, "New");
  await expect(page.getByText("No panels here yet")).toBeVisible();
  await app.menu(/^Layout:/, "Tuning");
  await expect(app.panel("Plot")).toBeVisible();

  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toContainText(
    "Play or pauseSpace",
  );
});

test("tabs nest, and a hidden tab's panels do not run", async ({ launch }) => {
  const configById = {
    "Tab!outer": {
      activeTabIdx: 0,
      tabs: [
        { title: "One", layout: "Plot!1" },
        { title: "Two", layout: "Tab!inner" },
      ],
    },
    "Tab!inner": { activeTabIdx: 0, tabs: [{ title: "Deep", layout: "RawMessages!1" }] },
  };
  const app = await launch({ layout: { configById, layout: "Tab!outer" } });
  await expect(app.panel("Plot")).toBeVisible();
  await expect(app.panel("Raw Messages")).toHaveCount(0);
  await app.page.getByRole("tab", { name: "Two" }).click();
  await expect(app.panel("Raw Messages")).toBeVisible();
  await expect(app.panel("Plot")).toHaveCount(0);

  await app.page.locator('[data-panel-id="Tab!inner"]').getByLabel("Add tab").click();
  await app.menu("Choose a panel", "Plot");
  const { tabs } = (await exported(app)).configById["Tab!inner"];
  expect(tabs).toEqual([
    configById["Tab!inner"].tabs[0],
    { title: "2", layout: expect.stringMatching(/^Plot!/) },
  ]);
});

test("one panel's settings are exported and imported", async ({ launch }) => {
  const app = await launch({ layout: layoutOf({ "RawMessages!1": { topicPath: "/old" } }) });
  await app.menu(
    app.panel("Raw Messages").getByLabel("Panel actions"),
    "Import or export settings",
  );
  const json = app.page.getByLabel("Settings as JSON");
  expect(JSON.parse(await json.inputValue())).toEqual({ topicPath: "/old" });
  await json.fill("{");
  await app.page.getByRole("button", { name: "Apply" }).click();
  await expect(app.page.getByRole("alert")).toContainText("not valid JSON");
  await json.fill('{ "topicPath": "/new" }');
  await app.page.getByRole("button", { name: "Apply" }).click();
  await expect(app.page.getByLabel("Message path")).toHaveValue("/new");
});

test("variables are edited in the sidebar and used in paths", async ({ launch, folder }) => {
  const items = [
    { id: 1, x: 10 },
    { id: 2, x: 20 },
  ];
  const app = await launch({
    open: await writeMcap(join(folder, "items.mcap"), { "/t": { messages: [[0, { items }]] } }),
    layout: layoutOf({ "RawMessages!1": { topicPath: "/t.items[:]{id==$pick}.x" } }),
  });
  await expect(app.panel("Raw Messages")).toContainText("The variable $pick is not set");
  const variables = await app.sidebar("Variables");
  await variables.getByRole("button", { name: "Add variable" }).click();
  await app.page.keyboard.type("pick\n");
  for (const { id, x } of items) {
    await variables.getByLabel("Value of $pick").fill(String(id));
    await expect(app.panel("Raw Messages").getByRole("listitem")).toHaveText(`value${x}`);
  }
});

test("a damaged or newer saved layout is reported and left as it is", async ({ launch, home }) => {
  const files = {
    "cut.json": '{"sightlineFormat": 1, "layout": ',
    "newer.json": '{"sightlineFormat": 99, "layout": "Plot!1"}',
    "twice.json": '{"sightlineFormat": 1, "layout": {"first": "Plot!1", "second": "Plot!1"}}',
  };
  mkdirSync(join(home, "layouts"), { recursive: true });
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(home, "layouts", name), text);

  const app = await launch();
  const problems = await app.sidebar("Problems");
  for (const text of [
    /cut\.json is damaged/,
    /newer\.json is from a newer Sightline/,
    /Plot!1 occurs twice/,
  ]) {
    await expect(problems).toContainText(text);
  }
  await app.menu("Add panel", "Plot");
  await expect(app.panel("Plot")).toBeVisible();
  await app.close();
  expect(readdirSync(join(home, "layouts"))).toHaveLength(4);
  for (const [name, text] of Object.entries(files))
    expect(readFileSync(join(home, "layouts", name), "utf8")).toBe(text);
});

test("real teams' layouts open, and export unchanged", async ({ launch, folder }) => {
  test.skip(skipCorpus, "../shared/data is not there");
  const app = await launch({ open: await writeMcap(join(folder, "count.mcap"), COUNTING) });
  for (const name of readdirSync(corpusPath("layouts"))) {
    await app.drop(corpusPath("layouts", name));
    await app
      .notice(`Imported the layout “${name.replace(".json", "")}”`)
      .getByLabel("Dismiss")
      .click();
    await expect(app.page.locator("[data-panel-id]").first()).toBeVisible();
    expect(await exported(app), name).toMatchObject(
      JSON.parse(readFileSync(corpusPath("layouts", name), "utf8")),
    );
    await expect(app.page.getByRole("button", { name: "Restart" }), name).toHaveCount(0);
  }
});
