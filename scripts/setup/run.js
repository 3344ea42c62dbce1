import { spawnSync } from "node:child_process";

/**
 * Runs a set-up command to its end. Its output goes to stderr, since stdout is for results.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(command, args, options) {
  const { status, error } = spawnSync(command, args, {
    stdio: ["ignore", 2, 2],
    // npm is a batch file there.
    shell: process.platform === "win32",
    ...options,
  });
  if (status !== 0) {
    const cause = error?.message ?? `exit code ${String(status)}`;
    throw new Error(`"${[command, ...args].join(" ")}" failed (${cause})`);
  }
}
