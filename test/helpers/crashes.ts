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

export async function killEngine(app) {
  const engine = app.page.workers().findLast((it) => it.url().endsWith("engine-worker.js"));
  // The worker may be gone before its answer is.
  await Promise.all([
    new Promise((closed) => engine.once("close", closed)),
    engine.evaluate("close()").catch(() => {}),
  ]);
}
