import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

import { run } from "./run.js";

export const ELECTRON_LIBRARIES = ["libgtk-3-0", "libnss3", "libasound2", "libgbm1", "libxss1"];
/** Mesa's software renderer, which stands in for a GPU on a virtual display. */
const SOFTWARE_GL = ["libgl1", "libegl1", "libgl1-mesa-dri"];

export function hasDisplay() {
  return (
    process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

/** @param {string} electron */
export function ensureLibraries(electron) {
  if (process.platform !== "linux") return;
  const { stdout } = spawnSync("ldd", [electron], { encoding: "utf8" });
  if (/not found/.test(stdout)) install(ELECTRON_LIBRARIES, "Electron needs system libraries");
}

export function ensureVirtualDisplay() {
  ensurePackages(["xvfb", "xauth", ...SOFTWARE_GL], "Running without a display needs Xvfb");
}

/**
 * Other distributions name their packages differently, so they are left to their user.
 * @param {string[]} packages
 * @param {string} reason
 */
export function ensurePackages(packages, reason) {
  if (!isDebian()) return;
  const missing = packages.filter((name) => {
    const query = spawnSync("dpkg-query", ["-W", "-f=${db:Status-Status}", name]);
    return query.stdout.toString() !== "installed";
  });
  if (missing.length > 0) install(missing, reason);
}

function isDebian() {
  return existsSync("/etc/debian_version");
}

/**
 * @param {string[]} packages
 * @param {string} reason
 */
function install(packages, reason) {
  const args = ["install", "-y", "--no-install-recommends", ...packages];
  if (process.getuid?.() !== 0 || !isDebian()) {
    throw new Error(`${reason}. On Debian or Ubuntu, run: sudo apt-get ${args.join(" ")}`);
  }
  console.error(`${reason}; installing…`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["-qq", "update"], { env });
  run("apt-get", ["-qq", ...args], { env });
}
