import { join } from "node:path";

import { expect, test } from "./helpers/app";
import { COUNTING, writeMcap } from "./helpers/recordings";

/** Follows labels down the native menu, and clicks the last. */
const choose = (app, ...labels) =>
  app.electron.evaluate(({ Menu }, labels) => {
    const root = { submenu: Menu.getApplicationMenu() };
    labels
      .reduce((menu, label) => menu.submenu.items.find((it) => it.label === label), root)
      .click();
  }, labels);

test("the native menus work, and the window comes back where it was", async ({
  launch,
  folder,
}) => {
  const recording = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const first = await launch();
  await first.answerOpenDialog(recording);
  await choose(first, "&File", "Open Recording…");
  await expect(first.page).toHaveTitle(/^count\.mcap/);
  await choose(first, "&File", "Close Recording");
  await expect(first.page.getByRole("region", { name: "Recent" })).toContainText("count.mcap");
  await choose(first, "&File", "Connect to a Robot…");
  await expect(first.page.getByRole("textbox", { name: "Address" })).toBeVisible();
  await first.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setBounds({ x: 70, y: 50, width: 900, height: 600 }),
  );
  await expect.poll(() => first.page.evaluate("innerWidth")).toBe(900);
  await first.close();

  const second = await launch({ size: null });
  const bounds = await second.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].getBounds(),
  );
  expect(bounds).toEqual({ x: 70, y: 50, width: 900, height: 600 });

  await second.electron.evaluate(({ dialog }) => {
    dialog.showOpenDialog = async (_, options) => ((globalThis.asked = options), { filePaths: [] });
  });
  await choose(second, "&File", "Open Recording…");
  await expect
    .poll(() => second.electron.evaluate(() => globalThis.asked?.defaultPath))
    .toBe(folder);

  await choose(second, "&File", "Open Recent", recording);
  await expect(second.page).toHaveTitle(/^count\.mcap/);
});
