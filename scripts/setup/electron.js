import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

import { fallbackElectron, hasFallbackElectron } from "./fallback-electron.js";
import { ensureLibraries } from "./system-packages.js";

/**
 * Finds or fetches an Electron binary that takes the app's folder as its first argument.
 * @param {string} root The checkout or the installed package.
 * @returns {Promise<string>}
 */
export async function prepareElectron(root) {
  const manifest = createRequire(join(root, "package.json")).resolve("electron/package.json");
  const binary = await pickElectron(dirname(manifest));
  ensureLibraries(binary);
  return binary;
}

/** Chromium refuses to start its sandbox as root. */
export function sandboxFlags() {
  return process.getuid?.() === 0 ? ["--no-sandbox"] : [];
}

/** @param {string} electronPackage */
async function pickElectron(electronPackage) {
  const chosen = process.env.SIGHTLINE_ELECTRON;
  if (chosen) {
    if (!existsSync(chosen)) throw new Error(`SIGHTLINE_ELECTRON names ${chosen}: no such file`);
    return chosen;
  }
  const installer = join(electronPackage, "install.js");
  // A cached fallback means that the download has failed here before: do not wait for it again.
  if (!officialElectron(electronPackage) && !hasFallbackElectron()) {
    console.error("Getting Electron…");
    spawnSync(process.execPath, [installer], { timeout: 600_000 });
  }
  const official = officialElectron(electronPackage);
  if (official) return official;
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error(
      `Electron could not be downloaded. Run "node ${installer}", or set SIGHTLINE_ELECTRON to a binary.`,
    );
  }
  console.error(`Using the older Electron 33; "node ${installer}" gets the current one.`);
  return await fallbackElectron();
}

/** @param {string} electronPackage */
function officialElectron(electronPackage) {
  const pathFile = join(electronPackage, "path.txt");
  if (!existsSync(pathFile)) return undefined;
  const binary = join(electronPackage, "dist", readFileSync(pathFile, "utf8"));
  return existsSync(binary) ? binary : undefined;
}
