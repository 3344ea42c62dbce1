// Runs the app as a user's program: with no inspector in its main process, outside the checkout.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { test as base, chromium, expect } from "@playwright/test";

import { sandboxFlags } from "../../scripts/setup/electron.js";
import { App, ROOT } from "./app";

export const checkoutCommand = () => [process.env.SIGHTLINE_ELECTRON, ROOT, ...sandboxFlags()];

async function attachTo(child, folder) {
  let output = "";
  const address = await new Promise((resolve, reject) => {
    child.stderr.on("data", (text) => {
      const [found] = /(?<=DevTools listening on )\S+/.exec((output += text)) ?? [];
      if (found) resolve(found);
    });
    child.on("error", reject).on("exit", () => reject(new Error(`The app ended: ${output}`)));
  });
  const [context] = (await chromium.connectOverCDP(address)).contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent("page"));
  page.setDefaultTimeout(60_000);
  const app = new App(undefined, page, folder);
  await expect(page.getByRole("banner")).toBeVisible();
  return app;
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  folder: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), "sightline-"));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  home: async ({ folder }, use) => await use(join(folder, "home")),

  /** `start([program, ...args], spawnOptions)` gives the app, with `pid` and `kill`. */
  start: async ({ folder, home }, use) => {
    const kills = [];
    await use(async ([program, ...args], { env, ...options } = {}) => {
      const child = spawn(
        program,
        [...args, "--ignore-gpu-blocklist", "--remote-debugging-port=0"],
        {
          cwd: folder,
          env: { ...process.env, SIGHTLINE_HOME: home, ...env },
          stdio: ["ignore", "ignore", "pipe"],
          // In a group of its own, so that all its processes can be ended at once.
          detached: true,
          ...options,
        },
      );
      const exited = once(child, "exit");
      async function kill(signal = "SIGKILL") {
        if (child.exitCode === null && !child.signalCode) process.kill(-child.pid, signal);
        await exited;
      }
      kills.push(kill);
      return Object.assign(await attachTo(child, folder), { pid: child.pid, kill, exited });
    });
    for (const kill of kills) await kill();
  },
});

export { expect };
