import * as fs from "node:fs";
import { join } from "node:path";

import { build } from "esbuild";

/** @typedef {{ options: string, inputs: Record<string, number>, outputs: string[] }} LastBuild */

const RECORD = "dist/.bundles.json";

/** @param {string} root */
function lastBuilds(root) {
  const record = join(root, RECORD);
  /** @type {unknown} */
  const saved = fs.existsSync(record) ? JSON.parse(fs.readFileSync(record, "utf8")) : [];
  return /** @type {LastBuild[]} */ (saved);
}

/**
 * Every file that went into the last build.
 * @param {string} root
 */
export function bundledFiles(root) {
  return lastBuilds(root).flatMap(({ inputs }) => Object.keys(inputs));
}

/**
 * Builds a bundle unless its options and every file that went into it are as they were. The editor
 * and the compiler take many times as long as all the rest, and hardly ever change.
 * @param {string} root
 * @param {import("esbuild").BuildOptions} options
 * @param {LastBuild | undefined} last
 * @returns {Promise<LastBuild>}
 */
async function buildIfChanged(root, options, last) {
  /** @param {string} path */
  const modified = (path) => fs.statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const isFresh =
    last?.options === JSON.stringify(options) &&
    last.outputs.every(modified) &&
    Object.entries(last.inputs).every(([path, time]) => modified(path) === time);
  if (last && isFresh) return last;

  const { metafile } = await build({ ...options, absWorkingDir: root, metafile: true });
  const inputs = Object.keys(metafile.inputs).map((path) => path.replace(/\?.*/, ""));
  // An upgrade can change which files are used, or bring files that are older than the last build.
  inputs.push("package-lock.json");
  return {
    options: JSON.stringify(options),
    inputs: Object.fromEntries(inputs.map((path) => [path, modified(path)])),
    outputs: Object.keys(metafile.outputs),
  };
}

/**
 * Builds all bundles into `dist`, and leaves nothing else there.
 * @param {string} root
 * @param {import("esbuild").BuildOptions[]} bundles
 */
export async function buildBundles(root, bundles) {
  const record = join(root, RECORD);
  const before = lastBuilds(root);
  if (before.length === 0) fs.rmSync(join(root, "dist"), { recursive: true, force: true });
  // A build that fails half-way leaves no record, so that the next one starts afresh.
  fs.rmSync(record, { force: true });

  const after = await Promise.all(
    bundles.map((bundle, index) => buildIfChanged(root, bundle, before[index])),
  );
  const kept = new Set(after.flatMap(({ outputs }) => outputs));
  for (const path of before.flatMap(({ outputs }) => outputs)) {
    if (!kept.has(path)) fs.rmSync(join(root, path), { force: true });
  }
  fs.writeFileSync(record, JSON.stringify(after));
}
