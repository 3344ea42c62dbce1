// Each folder in `fixtures` is what a release has saved. Later versions must read them all.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, ROOT, test } from "./helpers/app";
import { panelById } from "./helpers/panels";

const SLOW = { timeout: 40_000 };

function restore(release, folder) {
  cpSync(join(ROOT, "test/fixtures", release), folder, { recursive: true });
  for (const name of ["assets.json", "recent.json"]) {
    const path = join(folder, "home", name);
    const escaped = JSON.stringify(folder).slice(1, -1);
    writeFileSync(path, readFileSync(path, "utf8").replaceAll("@FIXTURE@", escaped));
  }
}

test("all that 0.1.0 has saved is still read", async ({ launch, folder, home }) => {
  restore("0.1.0", folder);
  const app = await launch({ size: null });
  const { page } = app;

  await test.step("the window, the settings and the recent files", async () => {
    const { width, height } = await app.electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].getContentBounds(),
    );
    expect([width, height]).toEqual([1200, 800]);
    await expect(page.locator("html")).toHaveAttribute("data-color-mode", "dark");
    await page
      .getByRole("region", { name: "Recent" })
      .getByRole("button", { name: "count.mcap" })
      .click();
    await expect(page.getByRole("button", { name: "Loop" })).toHaveAttribute(
      "aria-pressed",
      "true",
    );
  });

  await test.step("bookmarks", async () => {
    const bookmarks = page.getByRole("complementary", { name: "Bookmarks" });
    await expect(bookmarks.getByRole("textbox")).toHaveValue("Wheel slips");
    await bookmarks.getByRole("button", { name: "0:02.500", exact: true }).click();
  });

  await test.step("the layout, with its tabs, variable, script, draft and rule", async () => {
    await expect(panelById(app, "RawMessages!1").getByRole("listitem")).toHaveText("value20", SLOW);
    await expect(app.panel("User Scripts").locator(".view-lines")).toContainText("unsaved", SLOW);
    await expect(app.panel("Rules")).toContainText("0:04.000");
    await page.getByRole("tab", { name: "Plot" }).click();
    await expect(app.panel("Plot").getByRole("listitem")).toContainText("Count");
  });

  await test.step("extensions, their state and permissions, and package folders", async () => {
    const note = panelById(app, "notes.Note!1").frameLocator("iframe").locator("body");
    await expect(note).toHaveText("Hello from a package folder");
    const extensions = await app.sidebar("Extensions");
    await expect(extensions.getByLabel("Enable unused")).not.toBeChecked();
    await expect(extensions.getByLabel("Connect to https://tiles.example")).not.toBeChecked();
  });

  await expect(await app.sidebar("Problems")).toContainText("No problems");
  await app.menu("Layout: Tuning", "Untitled");
  await expect(page.getByText("No panels here yet")).toBeVisible();
  expect(readdirSync(home, { recursive: true }).join()).not.toContain(".damaged");
});
