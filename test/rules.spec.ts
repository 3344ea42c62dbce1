import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { EXAMPLES } from "../renderer/rules/examples";
import { expect, layoutOf, test } from "./helpers/app";
import { useRobots } from "./helpers/live";
import { COUNTING, START, writeMcap } from "./helpers/recordings";

const startRobot = useRobots(test);
const SLOW = { timeout: 40_000 };

test("rules are typed with help, and their hits are listed, marked, published and exported", async ({
  launch,
  folder,
}) => {
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const app = await launch({
    open,
    layout: layoutOf({ "Rules!1": {}, "RawMessages!1": { topicPath: "/sightline/hits.details" } }),
  });
  const { page } = app;
  const panel = app.panel("Rules");
  const hits = panel.getByRole("list", { name: "Hits" }).getByRole("listitem");

  await panel.getByRole("code").click(SLOW);
  await page.keyboard.insertText("topic == '/count' and ");
  await page.keyboard.type("msg.");
  await expect(page.locator(".suggest-widget .monaco-list-row")).toHaveText([/^half/, /^n/]);
  await page.keyboard.press("Tab");
  await page.keyboard.insertText(
    " % 2 == 0 and set_value('n', '=' and msg.n)\nsustaned(True, True, 1)",
  );
  await expect(panel.getByRole("list", { name: "Faults" })).toContainText(
    /Line 2, column 1: .*Did you mean sustained\?/,
  );
  await expect(panel.locator(".squiggly-error")).toHaveCount(1);

  await expect(panel.getByRole("status")).toHaveText("26 hits");
  await expect(page.locator('[data-mark="hit"]')).toHaveCount(26);
  await hits.nth(2).getByRole("button").first().click();
  await expect(app.time).toHaveValue("0:00.800");
  await panel.getByLabel("Next hit").click();
  await expect(app.time).toHaveValue("0:01.200");
  await expect(app.panel("Raw Messages").getByRole("listitem")).toHaveText('value"n=12"');
  await page.keyboard.press("p");
  await expect(app.time).toHaveValue("0:00.800");

  const csv = readFileSync(
    await app.download(() => panel.getByLabel("Export hits").click()),
    "utf8",
  )
    .trim()
    .split(/\r?\n/);
  expect([csv.length, csv[2]]).toEqual([
    27,
    expect.stringMatching(new RegExp(`^${START}\\.400000000,.*,/count,n=4$`)),
  ]);
  await app.answerSaveDialog(join(folder, "clip.mcap"));
  await hits.first().getByLabel("Save a clip").click();
  await expect(app.notice("Saved 53 messages")).toBeVisible();

  await app.menu(panel.getByLabel("Panel actions"), "Close panel");
  await app.close();
  const again = await launch({ open });
  await expect(again.page.locator('[data-mark="hit"]')).toHaveCount(26);
});

test("every example finds something in the sample", async ({ launch }) => {
  test.setTimeout(180_000);
  const app = await launch({ layout: layoutOf({ "Rules!1": {} }) });
  await app.menu("Open", "Open sample");
  await expect(app.time).toBeVisible(SLOW);
  const panel = app.panel("Rules");
  for (const { name } of EXAMPLES) {
    await app.menu(panel.getByRole("button", { name: "Examples" }), name);
    await expect(panel.getByRole("status"), name).toHaveText(/^[1-9]\d* hits?$/, SLOW);
    await expect(panel.getByRole("list", { name: "Faults" })).toBeEmpty();
    await app.menu(/^Layout:/, "Undo");
    await expect(panel.getByRole("status")).toHaveText("0 hits");
  }
});

test("bookmarks are kept with a recording under any name, and its file is not touched", async ({
  launch,
  folder,
}) => {
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  copyFileSync(open, join(folder, "renamed.mcap"));
  const app = await launch({ open, layout: layoutOf({ "RawMessages!1": {} }) });
  await app.seek(4.5);
  await expect(app.time).toHaveValue("0:04.500");
  await app.page.keyboard.press("b");
  await app.page.getByRole("textbox", { name: "Note" }).fill("Wheel <slips>");
  await app.page.keyboard.press("Enter");
  await expect(app.page.locator('[data-mark="bookmark"]')).toHaveAttribute(
    "title",
    "Wheel <slips>",
  );
  await app.close();
  expect(readFileSync(open)).toEqual(readFileSync(join(folder, "renamed.mcap")));

  const again = await launch({ open: join(folder, "renamed.mcap") });
  const tab = await again.sidebar("Bookmarks");
  await expect(tab.getByRole("textbox")).toHaveValue("Wheel <slips>");
  await tab.getByRole("button", { name: "0:04.500", exact: true }).click();
  await expect(again.time).toHaveValue("0:04.500");
  await again.drop(await writeMcap(join(folder, "other.mcap"), { "/slow": COUNTING["/slow"] }));
  await expect(tab).toContainText("No bookmarks");
});

test("on a live source, hits and scripts come as things happen", async ({ launch }) => {
  const robot = await startRobot();
  const topic = robot.topic("/a");
  const sourceCode =
    'export const inputs = ["/a"], output = "/twice"; export default ({ message }: any) => ({ value: 2 * message.value });';
  const panels = {
    "RawMessages!hit": { topicPath: "/sightline/hits.details" },
    "RawMessages!script": { topicPath: "/twice.value" },
    "Plot!1": { paths: [{ value: "/sightline/hits.start_time" }] },
  };
  const app = await launch({
    open: `ws://127.0.0.1:${robot.port}`,
    layout: layoutOf(panels, {
      sightlineRules: "msg.value > 5 and set_value('v', msg.value)",
      userNodes: { twice: { name: "Twice", sourceCode } },
    }),
  });
  const rowOf = (id) =>
    app.page.locator(`[data-panel-id="RawMessages!${id}"]`).getByRole("listitem");
  await expect.poll(() => [...robot.subscribed]).toEqual([topic.id]);
  let time = 100;
  for (const value of [1, 7, 2]) topic.send(time++, value);
  await expect(rowOf("script")).toHaveText("value4", SLOW);
  await expect(rowOf("hit")).toHaveText('value"v=7"');
  topic.send(time, 9);
  await expect(rowOf("script")).toHaveText("value18");
  await expect(rowOf("hit")).toHaveText('value"v=9"');
  await expect(app.page.locator('[data-mark="hit"]')).toHaveCount(2);
  await expect(app.panel("Plot").getByRole("listitem")).toHaveAttribute("title", "2 samples");
});
