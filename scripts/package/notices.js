import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import * as z from "zod";

import { bundledFiles } from "../cached-build.js";
import { ROOT } from "../setup/checkout.js";
import { PANEL_API } from "./declarations.js";

const NOTICES = join(ROOT, "dist", "THIRD-PARTY-NOTICES.txt");

const INTRODUCTION = `Sightline contains the following packages. Their WebAssembly also holds
Zstandard (BSD-3-Clause, https://github.com/facebook/zstd) and LZ4 (BSD-2-Clause, https://github.com/lz4/lz4).`;

const LICENCE_FILE = /^(licen[cs]e|copying|notice|third-?party-?notice)/i;
const PACKAGE_FOLDER = /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/;
const manifestSchema = z.object({
  name: z.string(),
  version: z.string(),
  license: z.string().optional(),
  homepage: z.string().optional(),
});

/** Writes the licence of every package that has code, data or fonts in the bundles. */
export function writeNotices() {
  const folders = bundledFiles(ROOT).flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []);
  folders.push(`node_modules/${PANEL_API}`);
  const notices = new Set([...new Set(folders)].map((folder) => noticeOf(join(ROOT, folder))));
  const parts = [INTRODUCTION, ...[...notices].sort()];
  writeFileSync(NOTICES, `${parts.join(`\n\n${"=".repeat(80)}\n`)}\n`);
}

/** @param {string} folder */
function noticeOf(folder) {
  const read = (/** @type {string} */ file) => readFileSync(join(folder, file), "utf8").trim();
  const { name, version, license, homepage } = manifestSchema.parse(
    JSON.parse(read("package.json")),
  );
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => read(entry.name));
  if (!license && texts.length === 0) throw new Error(`${name} is bundled, and has no licence`);
  const heading = [`${name} ${version}`, license && `Licence: ${license}`, homepage];
  return [heading.filter(Boolean).join("\n"), ...texts].join("\n\n");
}
