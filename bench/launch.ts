// Playwright pauses every new frame and worker to inject its own scripts, and reading PSS locks a
// process's memory map. On two cores both slow a launch down, so that is timed without either.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { WebSocket } from "ws";

import { sleep } from "../engine/util/async";
import { ROOT } from "../scripts/setup/checkout.js";
import { sandboxFlags } from "../scripts/setup/electron.js";
import { prepareHome, type Setup } from "./app";

const LONGEST_LAUNCH_MS = 300_000;
const POLL_MS = 20;
const ATTACH_MS = 100;

/** Starts the app with nothing attached to it. */
export async function startApp(setup: Setup) {
  const home = mkdtempSync(join(tmpdir(), "sightline-bench-"));
  await prepareHome(home, setup);
  const launched = Date.now();
  const flags = [...sandboxFlags(), "--ignore-gpu-blocklist", "--remote-debugging-port=0"];
  const app = spawn(process.env.SIGHTLINE_ELECTRON!, [ROOT, ...flags, setup.open], {
    env: { ...process.env, SIGHTLINE_HOME: home },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(app, "exit");
  const devToolsUrl = await new Promise<string>((found, fail) => {
    app.stderr.on("data", (text) =>
      /listening on (ws:\S+)/.exec(String(text))?.slice(1).map(found),
    );
    void exited.then(() => fail(new Error("The app did not start")));
  });
  async function close(): Promise<void> {
    app.kill();
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  return { pid: app.pid!, launched, devToolsUrl, close };
}

/**
 * The seconds from launch until `time` is a number in the window, or in any extension frame. It is
 * an expression that gives `Date.now()` of the moment, or a promise of that.
 */
export async function timeLaunch(setup: Setup, where: "page" | "iframe", time: string) {
  const { launched, devToolsUrl, close } = await startApp(setup);
  const waiting = `new Promise((found) => setInterval(() => { const at = ${time}; if (at) found(at) }, ${POLL_MS}))`;
  const moments: unknown[] = [];
  const watched = new Set<string>();
  try {
    while (!moments.some((moment) => typeof moment === "number")) {
      if (Date.now() - launched > LONGEST_LAUNCH_MS) throw new Error("The launch took too long");
      await sleep(ATTACH_MS);
      if (where === "page" && watched.size > 0) continue;
      const list = await fetch(`http://${new URL(devToolsUrl).host}/json/list`);
      for (const target of (await list.json()) as Record<string, string>[]) {
        const url = target.webSocketDebuggerUrl!;
        if (target.type !== where || !target.url || watched.has(url)) continue;
        watched.add(url);
        // A navigation ends the evaluation, and the next round starts it again.
        void evaluate(url, waiting)
          .then((moment) => moments.push(moment), ignore)
          .finally(() => watched.delete(url));
      }
    }
    return (moments.find((moment) => typeof moment === "number")! - launched) / 1000;
  } finally {
    await close();
  }
}

const ignore = () => undefined;

async function evaluate(url: string, expression: string): Promise<unknown> {
  const socket = new WebSocket(url);
  await once(socket, "open");
  const params = { expression, awaitPromise: true };
  socket.send(JSON.stringify({ id: 1, method: "Runtime.evaluate", params }));
  const [text] = (await once(socket, "message")) as [Buffer];
  socket.close();
  return (JSON.parse(String(text)) as { result?: { result: { value: unknown } } }).result?.result
    .value;
}
