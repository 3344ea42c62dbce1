import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";

const SIGHTLINE = fileURLToPath(new URL("../../bin/sightline", import.meta.url));

/** Runs the real command, and gives `{code, stdout, stderr}`. */
export function sightline(args, options = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, [SIGHTLINE, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}
