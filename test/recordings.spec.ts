import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { expect, layoutOf, ROOT, test } from "./helpers/app";
import { corpusPath, expectedRecordings, skipCorpus } from "./helpers/corpus";
import { COUNTING, writeMcap } from "./helpers/recordings";

test("the start screen leads to the sample, which fills a layout made from its topics", async ({
  launch,
}) => {
  const app = await launch();
  await app.page.getByRole("button", { name: "Sample recording" }).click();
  const topics = await app.sidebar("Topics");
  await expect(topics.getByRole("listitem").filter({ hasText: "/imu" })).toHaveText(
    /sensor_msgs\/msg\/Imu.*\d Hz/,
    { timeout: 60_000 },
  );
  for (const topic of ["/lidar/points", "/camera/image", "/tf_static", "/gps/fix", "/rosout"]) {
    await expect(topics.getByTitle(topic, { exact: true })).toBeVisible();
  }
  await expect(app.panel("Plot").getByRole("list", { name: "Legend" })).toContainText(
    "/imu.linear_acceleration.z",
  );
  await expect(await app.sidebar("Problems")).toContainText("No problems");
});

test("the topic list gives schema, count and rate, and finds fields", async ({
  launch,
  folder,
}) => {
  const app = await launch({ open: await writeMcap(join(folder, "count.mcap"), COUNTING) });
  const topics = await app.sidebar("Topics");
  await expect(topics.getByRole("listitem")).toHaveText([
    "/count101test.Count10 Hz",
    "/slow3test.Slow0.2 Hz",
  ]);
  await topics.getByRole("searchbox").fill("half");
  await expect(topics.getByRole("listitem")).toHaveText([/^\/count/, ".halffloat64"]);
});

test("every recording in the corpus opens with its topics and count", async ({ launch }) => {
  test.skip(skipCorpus, "../shared/data is not there");
  test.setTimeout(240_000);
  const app = await launch({ layout: layoutOf({ "RawMessages!1": {} }) });
  const facts = await app.sidebar("Recording");
  for (const [path, { messages }] of expectedRecordings()) {
    await app.answerOpenDialog(corpusPath(path));
    await app.page.keyboard.press("Control+o");
    await expect(app.page, path).toHaveTitle(new RegExp(`^${basename(path)}`));
    if (path.startsWith("ulog/")) await expect(facts, path).toContainText("Profileulog");
    else await expect(facts, path).toContainText(`Messages${messages.toLocaleString("en-US")}`);
  }
  await expect(app.page.getByRole("alert")).toHaveCount(0);
});

test("bad input is named, and what was open stays open", async ({ launch, folder }) => {
  const file = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
  const app = await launch({
    open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    layout: layoutOf({ "RawMessages!1": { topicPath: "/count" } }),
  });
  await app.seek(2);

  const cases = [
    [join(folder, "missing.mcap"), /Cannot open .*missing\.mcap: there is no such file/],
    [file("empty.mcap", ""), /Cannot open empty\.mcap: .*empty/],
    [
      file("photo.mcap", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex")),
      /Cannot open photo\.mcap: .*not a recording/,
    ],
    [
      file("broken.foxe", "PK\x03\x04 cut"),
      /Cannot install .*broken\.foxe: it is not a ZIP archive/,
    ],
    [file("cut.json", '{"layout": "Plot!'), /Cannot import cut\.json: it is not valid JSON/],
    [file("other.json", '{"name": 1}'), /Cannot import other\.json: it is not a layout/],
    [
      file("half.json", '{"layout": {"first": "Plot!1"}}'),
      /Cannot import half\.json: Expected a panel id/,
    ],
  ];
  for (const [path, message] of cases) {
    await app.drop(path);
    await app.notice(message).getByLabel("Dismiss").click();
  }
  await expect(app.page).toHaveTitle(/^count\.mcap/);
  await expect(app.panel("Raw Messages").getByRole("listitem").first()).toHaveText("n20");
});

test("a topic that cannot be decoded is listed, with one problem", async ({ launch, folder }) => {
  const strange = { encoding: "morse", messages: [[0, {}]] };
  const app = await launch({
    open: await writeMcap(join(folder, "mixed.mcap"), { ...COUNTING, "/strange": strange }),
    layout: layoutOf({
      "RawMessages!1": { topicPath: "/strange" },
      "RawMessages!2": { topicPath: "/count" },
    }),
  });
  await expect(
    app.page.locator('[data-panel-id="RawMessages!2"]').getByRole("listitem").first(),
  ).toHaveText("n0");
  await expect(await app.sidebar("Topics")).toContainText("/strange");
  await expect((await app.sidebar("Problems")).getByRole("listitem")).toHaveText([
    /\/strange cannot be decoded: .*"morse"/,
  ]);
});

test("recent files are offered at the next start", async ({ launch, folder }) => {
  const first = await launch();
  await first.drop(await writeMcap(join(folder, "count.mcap"), COUNTING));
  await expect(first.page).toHaveTitle(/^count\.mcap/);
  await expect
    .poll(() => readFileSync(join(folder, "home", "recent.json"), "utf8"))
    .toContain("count.mcap");
  await first.close();

  const second = await launch();
  await second.page
    .getByRole("region", { name: "Recent" })
    .getByRole("button", { name: "count.mcap" })
    .click();
  await expect(second.page).toHaveTitle(/^count\.mcap/);
});

test("`sightline open` hands its file to the app that is running", async ({
  launch,
  folder,
  home,
}) => {
  const app = await launch();
  await writeMcap(join(folder, "second.mcap"), COUNTING);
  const env = { ...process.env, SIGHTLINE_HOME: home };
  const second = spawn(
    process.execPath,
    [join(ROOT, "bin/sightline"), "second.mcap", "--", "--disable-gpu"],
    { cwd: folder, env },
  );
  expect(await once(second, "exit")).toEqual([0, null]);
  await expect(app.page).toHaveTitle(/^second\.mcap/);
});
