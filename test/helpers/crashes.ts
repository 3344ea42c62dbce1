import { once } from "node:events";

import { expect } from "./app";
import { withWorkers } from "./workers";

/** Playwright gives up a page that has crashed, so main looks at it. */
export const inWindow = (app, code) =>
  app.electron.evaluate(async ({ BrowserWindow }, code) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const late = new Promise((resolve) => setTimeout(resolve, 1000, ""));
    return await Promise.race([webContents.executeJavaScript(code).catch(() => ""), late]);
  }, code);
/** Empty while the page that is loading again has no body yet. */
export const windowText = (app) => inWindow(app, "document.body?.innerText ?? ''");

export const killWindow = (app) =>
  app.electron.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    process.kill(webContents.getOSProcessId(), "SIGKILL");
    await new Promise((gone) => webContents.once("render-process-gone", gone));
  });

export const killEngine = (app) =>
  withWorkers(app.page, async (workers) => {
    const engines = workers.filter(({ url }) => url.endsWith("engine-worker.js"));
    expect(engines).toHaveLength(1);
    const closed = once(engines[0], "close");
    // The worker may be gone before its answer is.
    engines[0].send("Runtime.evaluate", { expression: "close()" }).catch(() => {});
    await closed;
  });
