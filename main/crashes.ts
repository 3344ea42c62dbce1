import { app, dialog, type BrowserWindow } from "electron";

import type { WindowLink } from "./window-link";

const MOST_CRASHES = 3;
const WITHIN_MS = 30_000;

/** Loads the page again when its process has gone, and asks first where that keeps happening. */
export function reloadAfterCrashes(window: BrowserWindow, link: WindowLink): void {
  let crashes: number[] = [];
  /** Several crashes before a page is ready call for one recovery. */
  let recovery: Promise<void> | undefined;

  async function wantsAnotherTry(reason: string): Promise<boolean> {
    crashes = [];
    const { response } = await dialog.showMessageBox(window, {
      type: "error",
      message: "Sightline's window keeps crashing",
      detail: `The cause given is "${reason}". Your layouts and settings are saved.`,
      buttons: ["Try again", "Quit"],
      cancelId: 1,
    });
    return response === 0;
  }

  async function recover(reason: string): Promise<void> {
    const now = performance.now();
    crashes = [...crashes.filter((at) => now - at < WITHIN_MS), now];
    if (crashes.length < MOST_CRASHES || (await wantsAnotherTry(reason))) window.reload();
    else app.quit();
  }

  window.webContents.on("render-process-gone", (_event, { reason }) => {
    if (reason === "clean-exit") return;
    recovery ??= link.window().then(({ tell }) => {
      recovery = undefined;
      tell.recoverPage();
    });
    // Chromium is still clearing up after the process, and must not navigate meanwhile.
    setImmediate(() => void recover(reason));
  });
}
