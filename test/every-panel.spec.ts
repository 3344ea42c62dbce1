import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

import { expect, layoutOf, test } from "./helpers/app";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const SLOW = { timeout: 60_000 };
const SIDEBAR_TABS = ["Topics", "Variables", "Bookmarks", "Recording", "Problems", "Extensions"];

/** The serious findings of axe-core within an element, in both themes. */
async function audit(app, selector) {
  if (!(await app.page.evaluate("globalThis.axe !== undefined"))) await app.page.evaluate(AXE);
  const findings = [];
  for (const theme of ["dark", "light"]) {
    await app.page.emulateMedia({ colorScheme: theme });
    await expect(app.page.locator("html")).toHaveAttribute("data-color-mode", theme);
    const { violations } = await app.page.evaluate(
      (selector) => axe.run(selector, { resultTypes: ["violations"] }),
      selector,
    );
    const serious = violations.filter(
      ({ impact }) => impact === "serious" || impact === "critical",
    );
    findings.push(
      ...serious.map(
        ({ id, nodes: [{ html, any }] }) =>
          `${theme} ${id}: ${html.slice(0, 120)} ${any[0]?.message ?? ""}`,
      ),
    );
  }
  return findings;
}

test("the start screen, the sidebar and the sample's layout are accessible in both themes", async ({
  launch,
}) => {
  test.setTimeout(240_000);
  const app = await launch();
  const findings = await audit(app, "body");
  await app.page.getByRole("button", { name: "Sample recording" }).click();
  await expect(app.time).toBeVisible(SLOW);
  await app.seek(22);
  await expect(app.panel("Plot").getByRole("listitem").first()).toHaveAttribute(
    "title",
    /samples/,
    SLOW,
  );
  findings.push(...(await audit(app, "body")));
  for (const tab of SIDEBAR_TABS) {
    await app.sidebar(tab);
    findings.push(...(await audit(app, "aside")));
  }
  await app.page.keyboard.press("Control+k");
  findings.push(...(await audit(app, "[role=dialog]")));
  expect(findings).toEqual([]);
});

test("every panel on the menu starts and is accessible in both themes", async ({ launch }) => {
  test.setTimeout(300_000);
  const app = await launch({ layout: layoutOf({ "Plot!1": {} }) });
  await app.page.getByRole("button", { name: "Add panel" }).click();
  const titles = (await app.page.getByRole("menuitem").allInnerTexts()).filter(
    (title) => title !== "Tabs",
  );
  await app.page.keyboard.press("Escape");
  expect(titles).toEqual(expect.arrayContaining(["3D", "Plot", "Rules"]));

  const findings = [];
  for (const title of titles) {
    await app.menu("Panel actions", "Change panel", new RegExp(`^${title}$`));
    const tile = app.page.locator("[data-panel-id]");
    await expect(tile.getByRole("heading").first()).toHaveText(title);
    await expect(tile.locator("> div").last().locator("div").first(), title).toBeVisible(SLOW);
    await tile.getByLabel("Settings", { exact: true }).click();
    await expect(tile.getByRole("button", { name: "Restart" }), title).toHaveCount(0);
    findings.push(...(await audit(app, "main, aside")).map((finding) => `${title}: ${finding}`));
  }
  expect(findings).toEqual([]);
  await expect(await app.sidebar("Problems")).toContainText("No problems");
});
