import { readFileSync } from "node:fs";
import { join } from "node:path";

import { TEMPLATES } from "../renderer/scripts/templates";
import { expect, layoutOf, ROOT, test } from "./helpers/app";
import { install, probeExtension, probeFrameOf } from "./helpers/extensions";
import { listen } from "./helpers/listener";
import { COUNTING, writeMcap } from "./helpers/recordings";

/** The compiler and the editor are large, and are loaded on first use. */
const SLOW = { timeout: 40_000 };
const nodesOf = (sources) =>
  Object.fromEntries(
    Object.entries(sources).map(([name, sourceCode]) => [name, { name, sourceCode }]),
  );
const script = (input, output, body, top = "") =>
  `export const inputs = ${JSON.stringify([input].flat())};\nexport const output = "${output}";${top}\nexport default (event: any, variables: any) => {\n${body}\n};`;
const rawRows = (app, id) =>
  app.page.locator(`[data-panel-id="RawMessages!${id}"]`).getByRole("listitem");

test("a script is typed, checked, formatted and run, and its draft survives a restart", async ({
  launch,
  folder,
  home,
}) => {
  test.setTimeout(180_000);
  await install(home, probeExtension("a"));
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const configById = {
    "NodePlayground!1": {},
    "RawMessages!1": { topicPath: "/twice" },
    "Plot!1": {},
    "a.Probe!1": {},
  };
  const users = {
    direction: "column",
    first: "RawMessages!1",
    second: { direction: "column", first: "Plot!1", second: "a.Probe!1", splitPercentage: 80 },
    splitPercentage: 30,
  };
  const app = await launch({
    open,
    layout: {
      configById,
      layout: { direction: "row", first: "NodePlayground!1", second: users, splitPercentage: 70 },
    },
  });
  const { keyboard } = app.page;
  const panel = app.panel("User Scripts");
  const code = panel.locator(".view-lines");

  await panel.getByRole("button", { name: "New script" }).click(SLOW);
  await panel.getByRole("code").click();
  await keyboard.press("Control+a");
  await app.electron.evaluate(
    ({ clipboard }, text) => clipboard.writeText(text),
    `import { Input } from "./types.ts";
export const inputs = ["/count"];
export const output = "/twice";
log("loaded");
const wrong: string = 1;
export default (event: Input<"/count">) => (log("at", event.message.n), {value:4*`,
  );
  await keyboard.press("Control+v");
  // Monaco pastes a moment later, and not at all if a key comes first.
  await expect(code).toContainText("{value:4*");
  await keyboard.type("event.message.ha");
  await keyboard.press("Control+Space");
  await expect(app.page.locator(".suggest-widget").getByText("half").first()).toBeVisible(SLOW);
  await keyboard.press("Tab");
  await keyboard.type("})");
  await expect(panel.locator(".squiggly-error")).toHaveCount(1, SLOW);
  await keyboard.press("Control+s");
  await expect(code).toContainText(/value:\s4\s\*\sevent\.message\.half/);

  await expect(rawRows(app, 1)).toHaveText("value0", SLOW);
  await expect(panel.getByRole("list", { name: "Script problems" })).toHaveText(
    /^Line 5Type 'number' is not assignable/,
    SLOW,
  );
  await app.panel("Plot").getByLabel("Add a series").fill("twice");
  await app.page.getByRole("option", { name: "/twice.value" }).click();
  await expect(app.panel("Plot").getByRole("listitem")).toHaveAttribute("title", "101 samples");
  await app.seek(3);
  await expect(rawRows(app, 1)).toHaveText("value60");
  const frame = await probeFrameOf(app, "a.Probe!1");
  await frame.evaluate(
    () => (probe.context.watch("currentFrame"), probe.context.subscribe([{ topic: "/twice" }])),
  );
  await expect
    .poll(() => frame.evaluate("probe.state?.currentFrame?.[0].message"))
    .toEqual({ value: 60 });
  await panel.getByRole("button", { name: /^Logs/ }).click();
  await expect(panel.getByRole("list", { name: "Script logs" }).getByRole("listitem")).toHaveText([
    "loaded",
    "at 0",
    "at 30",
  ]);

  await panel.getByRole("code").click();
  await keyboard.press("Control+Home");
  await keyboard.type("// unsaved\n");
  await panel.getByRole("button", { name: "Utilities" }).click();
  await panel.getByRole("button", { name: "./time.ts" }).click();
  await expect(code).toContainText("subtractTimes");
  await app.close();

  const again = await launch({ open });
  const reopened = again.panel("User Scripts");
  await expect(reopened.locator(".view-lines")).toContainText("unsaved", SLOW);
  await expect(reopened).toContainText("Not saved");
  await expect(rawRows(again, 1)).toHaveText("value0", SLOW);
  await reopened.getByRole("button", { name: "New script", exact: true }).first().dblclick();
  await again.page.keyboard.type("Doubling\n");
  await reopened.getByRole("listitem").filter({ hasText: "Doubling" }).hover();
  await reopened.getByLabel("Delete Doubling").click();
  await expect(again.panel("Raw Messages")).toContainText("There is no topic /twice");
});

test("scripts of a layout keep state, follow variables and feed each other", async ({
  launch,
  folder,
}) => {
  test.setTimeout(180_000);
  const userNodes = nodesOf({
    second: script(
      "/first",
      "/second",
      "return { calls: event.message.calls, scaled: event.message.n * variables.gain };",
    ),
    first: script(
      ["/count", "/trimmed"],
      "/first",
      "if (event.message.n % 2) return;\nreturn { calls: ++calls, n: event.message.n };",
      " let calls = 0;",
    ),
  });
  const panels = {
    "RawMessages!1": { topicPath: "/second" },
    "Plot!1": { paths: [{ value: "/second.calls" }] },
  };
  const app = await launch({
    open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    layout: layoutOf(panels, { userNodes, globalVariables: { gain: 2 } }),
  });
  const legend = app.panel("Plot").getByRole("listitem");
  await expect(legend).toHaveAttribute("title", "51 samples", SLOW);
  await expect(await app.sidebar("Problems")).toContainText(
    "The script “first”: Its input /trimmed is not in this source",
  );

  // Until both have been typed, the second may start again.
  await expect(async () => {
    await app.seek(2);
    await app.page.keyboard.press("Shift+ArrowRight");
    await expect(rawRows(app, 1)).toHaveText(["calls6", "scaled60"], { timeout: 3000 });
  }).toPass(SLOW);
  await expect(legend).toHaveText("/second.calls16");
  await (await app.sidebar("Variables")).getByLabel("Value of $gain").fill("10");
  await expect(rawRows(app, 1)).toHaveText(["calls1", "scaled300"]);

  await app.drop(
    await writeMcap(join(folder, "other.mcap"), {
      "/count": {
        messages: [
          [0, { n: 8 }],
          [1, { n: 10 }],
        ],
      },
    }),
  );
  await expect(rawRows(app, 1)).toHaveText(["calls1", "scaled80"], SLOW);
  await expect(legend).toHaveAttribute("title", "2 samples");
});

test("a script is contained, and its faults cost only itself", async ({ launch, folder }) => {
  test.setTimeout(180_000);
  const { origin, host, heard } = await listen();
  const attempts = [
    `fetch("${origin}/fetch").catch(() => {}), new WebSocket("ws://${host}"), importScripts("${origin}/script.js")`,
    'indexedDB.open("kept")',
    "caches.keys()",
    "sightlineBridge",
    "document",
  ];
  const userNodes = nodesOf({
    prying: script(
      "/count",
      "/prying",
      `return { origin, reached: ${JSON.stringify(attempts)}.filter((code) => { try { eval(code); return true; } catch {} }).length };`,
    ),
    looping: script("/count", "/looping", "for (;;);"),
    throwing: script(
      "/count",
      "/throwing",
      "type Unused = {\n};\nreturn event.message.missing.field;",
    ),
    logging: script("/count", "/logging", "log({ callback() {} });"),
    writing: script("/count", "/writing", "variables.gain = 1;"),
    colliding: script("/count", "/slow", "return {};"),
    cyclic: script("/cyclic", "/cyclic", "return {};"),
    importing: script("/count", "/importing", "return pad();", ' import pad from "left-pad";'),
  });
  const panels = {
    "RawMessages!1": { topicPath: "/prying" },
    "Plot!1": {
      paths: ["/looping.x", "/throwing.x", "/logging.x", "/writing.x", "/count.n"].map((value) => ({
        value,
      })),
    },
  };
  const app = await launch({
    open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    layout: layoutOf(panels, { userNodes }),
  });
  await expect(rawRows(app, 1)).toHaveText(['origin"null"', "reached0"], SLOW);
  await app.menu(app.panel("Plot").getByLabel("Panel actions"), "Change panel", "Raw Messages");
  const problems = await app.sidebar("Problems");
  const other = app.page.getByLabel("Message path").last();
  for (const [path, text] of [
    ["/logging", "“logging”, line 4: log() cannot print a function"],
    ["/throwing", "“throwing”, line 6: Cannot read properties of undefined"],
    ["/writing", "“writing”, line 4: Cannot add property gain"],
    ["/looping", "“looping”: It was stopped after 3 s"],
    ["/slow", "“colliding” cannot add /slow: a topic of that name exists already"],
    ["/cyclic", "“cyclic” cannot add /cyclic: its inputs form a cycle"],
    ["/importing", '“importing”, line 2: A script cannot import "left-pad"'],
  ]) {
    await other.fill(path);
    await expect(problems).toContainText(text, SLOW);
  }
  expect(heard).toEqual([]);
  await expect(app.page.getByRole("alert")).toHaveCount(0);
});

test("the templates and the manual's examples run on the sample, and show in 3D", async ({
  launch,
}) => {
  test.setTimeout(240_000);
  const examples = [
    ...readFileSync(join(ROOT, "docs/scripts.md"), "utf8").matchAll(/```ts\n(.*?)```/gs),
  ].map(([, code]) => code);
  const sources = Object.fromEntries(
    [...TEMPLATES.map(({ sourceCode }) => sourceCode), ...examples].map((code) => [
      /output = "(.*)"/.exec(code)[1],
      code,
    ]),
  );
  const panels = {
    "RawMessages!1": {},
    "3D!1": { followTf: "base_link", topics: { "/halo": { visible: true } } },
    "NodePlayground!1": {},
  };
  const app = await launch({ layout: layoutOf(panels, { userNodes: nodesOf(sources) }) });
  await app.menu("Open", "Open sample");
  await expect(app.time).toBeVisible(SLOW);
  await app.seek(5);
  for (const [path, text] of [
    ["/script/magnitude.acceleration", /^value(9|10)\./],
    ["/script/markers.markers[0].text", /^value"\d\.\d m\/s"/],
    ["/script/location.position_covariance_type", "value1 APPROXIMATED"],
    ["/script/yaw_rate_error.error", /^value-?0\.\d/],
    ["/distance.travelled", /^value\d/],
    ["/halo.entities[0].id", 'value"halo"'],
  ]) {
    await app.page.getByLabel("Message path").fill(path);
    await expect(async () => {
      await app.page.getByLabel("Step forward").click();
      await expect(rawRows(app, 1), path).toHaveText(text, { timeout: 1000 });
    }).toPass(SLOW);
  }
  expect(Object.keys(sources)).toHaveLength(6);
  await app.page.keyboard.press("Escape");

  const magentaPixels = async () => {
    const png = (await app.panel("3D").screenshot()).toString("base64");
    return await app.electron.evaluate(({ nativeImage }, png) => {
      const pixels = nativeImage.createFromBuffer(Buffer.from(png, "base64")).toBitmap();
      return pixels.filter(
        (blue, at) => at % 4 === 0 && blue > 120 && pixels[at + 1] < 60 && pixels[at + 2] > 120,
      ).length;
    }, png);
  };
  await expect.poll(magentaPixels, SLOW).toBeGreaterThan(200);

  for (const name of Object.keys(sources)) {
    await app.panel("User Scripts").getByRole("button", { name, exact: true }).click(SLOW);
    await expect(
      app.panel("User Scripts").getByRole("button", { name: "Problems (0)" }),
      name,
    ).toBeVisible();
  }
});
