// Runs before anything is installed, so it imports nothing but Node until then.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { run } from "./run.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const SOURCE_FOLDERS = [
  "cli",
  "engine",
  "extensions-sdk",
  "local",
  "main",
  "preload",
  "renderer",
  "scripts",
  "telemetry",
];

/** Only a package has them; a checkout's types are its sources. */
export const DECLARATIONS = join(ROOT, "dist", "types");

const lockFile = () => readFileSync(join(ROOT, "package-lock.json"), "utf8");

/** Installs and builds, each only where its inputs have changed. */
export async function prepareCheckout() {
  await whenChanged("node_modules/.installed", lockFile(), installPackages);
  await buildCheckout();
}

export function installPackages(folder = ROOT, which = ["--include=dev"]) {
  console.error("Installing packages…");
  // No package needs its install script, and our own `prepare` would come back here.
  const flags = ["--ignore-scripts", ...which, "--loglevel=error"];
  // An npm that has started this passes its own flags down.
  run("npm", ["ci", ...flags, "--global=false", "--dry-run=false"], { cwd: folder });
}

export async function buildCheckout() {
  await whenChanged("dist/.built", lockFile() + describeSources(), async () => {
    rmSync(DECLARATIONS, { recursive: true, force: true });
    const { buildAll } = await import("../bundles.js");
    await buildAll(ROOT);
  });
}

/**
 * @param {string} stamp The file that remembers the inputs of the last run.
 * @param {string} inputs
 * @param {() => void | Promise<void>} step
 */
async function whenChanged(stamp, inputs, step) {
  const file = join(ROOT, stamp);
  const hash = createHash("sha256").update(inputs).digest("hex");
  if (existsSync(file) && readFileSync(file, "utf8") === hash) return;
  await step();
  writeFileSync(file, hash);
}

function describeSources() {
  return SOURCE_FOLDERS.map((folder) => join(ROOT, folder))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => describeFolder(folder))
    .join("\n");
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function describeFolder(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (/^(node_modules|dist)$|\.test\./.test(entry.name)) return [];
    return entry.isDirectory() ? describeFolder(path) : `${path} ${statSync(path).mtimeMs}`;
  });
}
