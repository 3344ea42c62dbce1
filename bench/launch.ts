// Playwright pauses every new frame and worker to inject its own scripts, and reading PSS locks a
// process's memory map. On two cores both slow the app down, so some figures are taken without.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { ROOT } from "../scripts/setup/checkout.js";
import { sandboxFlags } from "../scripts/setup/electron.js";
import { prepareHome, type Setup } from "./app";

const LONGEST_LAUNCH_MS = 300_000;

/** Starts the app with nothing attached to it. `printed` is the first group that it prints. */
export async function startApp(setup: Setup, awaited: RegExp, args: string[], env = {}) {
  const home = mkdtempSync(join(tmpdir(), "sightline-bench-"));
  await prepareHome(home, setup);
  const launched = Date.now();
  const flags = [...sandboxFlags(), "--ignore-gpu-blocklist"];
  const app = spawn(process.env.SIGHTLINE_ELECTRON!, [...args, ...flags, setup.open], {
    env: { ...process.env, ...env, SIGHTLINE_HOME: home },
  });
  const exited = once(app, "exit");
  const overdue = setTimeout(() => app.kill(), LONGEST_LAUNCH_MS);
  const printed = await new Promise<string>((found, fail) => {
    for (const stream of [app.stdout, app.stderr])
      stream.on("data", (text) => awaited.exec(String(text))?.slice(1).map(found));
    void exited.then(() => fail(new Error("The app ended before it got there")));
  }).finally(() => clearTimeout(overdue));

  async function close(): Promise<void> {
    app.kill();
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  return { pid: app.pid!, launched, printed, close };
}

/**
 * The seconds from launch to a moment. That is an expression which, in the window or an extension's
 * frame, comes to give `Date.now()` or a promise of it.
 */
export async function timeLaunch(setup: Setup, moment: string): Promise<number> {
  const folder = join(ROOT, "bench", "watched-app");
  const app = await startApp(setup, /^(\d{13})$/m, [folder], { MOMENT: moment });
  await app.close();
  return (Number(app.printed) - app.launched) / 1000;
}
