import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

import { onTestFinished } from "vitest";

import { eventually } from "../../engine/live/testing/sources";
import { prepareCheckout } from "../../scripts/setup/checkout.js";

const SIGHTLINE = fileURLToPath(new URL("../../bin/sightline", import.meta.url));

/** The library as programs import it. A sink's thread exists only in the build. */
export async function builtLibrary() {
  await prepareCheckout();
  return createRequire(import.meta.url)("sightline/telemetry");
}

/** Starts the real command, after `prefix`. It is killed after the test. */
export function startSightline(args, { prefix = [], ...options } = {}) {
  const [command, ...rest] = [...prefix, process.execPath, SIGHTLINE, ...args];
  const child = spawn(command, rest, options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  return {
    output,
    ended,
    stop: (signal = "SIGINT") => (child.kill(signal), ended),
    async url() {
      await eventually(() => output.stdout + output.stderr).toContain("Serving on");
      return /Serving on (\S+)/.exec(output.stdout)[1];
    },
  };
}
