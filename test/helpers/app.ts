import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { _electron as electron, test as base, expect } from "@playwright/test";

import { sandboxFlags } from "../../scripts/setup/electron.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The running app, with what tests often do to it. */
export class App {
  /** Uncaught errors in the window. A test fails on any that it has not taken out. */
  pageErrors = [];

  constructor(electronApp, page, folder) {
    Object.assign(this, { electron: electronApp, page, folder });
  }

  panel(title) {
    return this.page.getByRole("region", { name: title, exact: true });
  }

  async sidebar(title) {
    const tab = this.page.getByRole("navigation").getByRole("button", { name: title });
    if ((await tab.getAttribute("aria-pressed")) !== "true") await tab.click();
    return this.page.getByRole("complementary", { name: title });
  }

  /** Opens a menu by its button and follows the items. */
  async menu(button, ...items) {
    await (button.click ? button : this.page.getByRole("button", { name: button })).click();
    for (const name of items) {
      const item = this.page
        .getByRole("menuitem", { name })
        .or(this.page.getByRole("menuitemradio", { name }));
      await item.last().click();
    }
    await expect(this.page.getByRole("menu")).toHaveCount(0);
  }

  get time() {
    return this.page.getByLabel("Current time");
  }

  async seek(seconds) {
    await this.time.fill(`0:${seconds}`);
    await this.time.press("Enter");
  }

  notice(text) {
    return this.page.locator("[data-severity][role]").filter({ hasText: text });
  }

  /** Drops real files on the window, as a file manager would. */
  async drop(...files) {
    const devTools = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    const send = (type) => devTools.send("Input.dispatchDragEvent", { type, x: 20, y: 400, data });
    await send("dragEnter");
    await expect(this.page.getByText("Drop to open")).toBeVisible();
    await send("dragOver");
    await send("drop");
    await devTools.detach();
  }

  /** The system's file dialogs cannot be driven, so they are given their answers. */
  async answerOpenDialog(...filePaths) {
    await this.electron.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
    }, filePaths);
  }

  async answerSaveDialog(filePath) {
    await this.electron.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async (_window, options) => (
        (globalThis.saveOptions = options),
        { canceled: false, filePath }
      );
    }, filePath);
  }

  /** Runs `act`, and gives the path of the download that it starts, once that is complete. */
  async download(act) {
    await this.electron.evaluate(({ session }, folder) => {
      globalThis.downloaded = new Promise((resolve) =>
        session.defaultSession.once("will-download", (_event, item) => {
          item.setSavePath(`${folder}/${item.getFilename()}`);
          item.once("done", () => resolve(item.getSavePath()));
        }),
      );
    }, this.folder);
    await act();
    return await this.electron.evaluate(() => globalThis.downloaded);
  }

  clipboard() {
    return this.electron.evaluate(({ clipboard }) => clipboard.readText());
  }

  async resize(width, height) {
    await this.electron.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
      [width, height],
    );
  }

  async close() {
    await this.electron.close();
  }
}

/** A layout of panels side by side, from `{ [panel id]: config }`. */
export function layoutOf(configById, rest = {}) {
  const ids = Object.keys(configById);
  const layout = ids.reduceRight((second, first, index) => ({
    direction: "row",
    first,
    second,
    splitPercentage: 100 / (ids.length - index),
  }));
  return { configById, layout, ...rest };
}

export const test = base.extend({
  /** A scratch folder for this test. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  folder: async ({}, use, { outputDir }) => {
    mkdirSync(outputDir, { recursive: true });
    await use(outputDir);
  },

  /** The test's SIGHTLINE_HOME, which all its launches share. */
  home: async ({ folder }, use) => await use(join(folder, "home")),

  /** What starts the app. */
  driver: [electron, { option: true }],

  /** `launch({ open, layout, env })` starts the built app. `layout` is a path or a layout. */
  launch: async ({ driver, folder, home }, use) => {
    const apps = [];
    await use(async ({ open = [], layout, env, size = [1200, 800] } = {}) => {
      let layoutFile = layout;
      if (typeof layout === "object") {
        layoutFile = join(folder, "layout.json");
        writeFileSync(layoutFile, JSON.stringify(layout));
      }
      const electronApp = await driver.launch({
        executablePath: process.env.SIGHTLINE_ELECTRON,
        args: [
          ROOT,
          ...sandboxFlags(),
          "--ignore-gpu-blocklist",
          ...(layout ? [`--layout=${layoutFile}`] : []),
          ...[open].flat(),
        ],
        env: { ...process.env, SIGHTLINE_HOME: home, ...env },
        colorScheme: null,
      });
      const app = new App(electronApp, await electronApp.firstWindow(), folder);
      apps.push(app);
      app.page.on("pageerror", (error) => {
        if (!error.stack?.includes("x-foxglove-extension-rsrc:"))
          app.pageErrors.push(error.stack || error.message);
      });
      if (size) await app.resize(...size);
      await expect(app.page.getByRole("banner")).toBeVisible();
      if (layout) await app.notice(/Imported the layout|Cannot import/).waitFor();
      if (layout)
        await app
          .notice("Imported the layout")
          .getByLabel("Dismiss")
          .click({ timeout: 1000 })
          .catch(() => {});
      // Panels start again when the source opens, and would lose what a test has typed by then.
      if (layout && [open].flat().length > 0)
        await app.time
          .or(app.page.getByRole("alert"))
          .or(app.page.getByRole("group", { name: "Connection" }))
          .first()
          .waitFor();
      return app;
    });
    for (const app of apps) await app.close();
    expect(apps.flatMap(({ pageErrors }) => pageErrors)).toEqual([]);
  },
});

export { expect };
