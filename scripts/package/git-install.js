// To prepare a git dependency, npm runs `npm install` in a temporary clone. Under `--global` that
// inherits the flag: it throws away the folder that the outer npm is filling, dependencies and all,
// and leaves a link to the clone, which is about to be deleted. This undoes both.
import * as fs from "node:fs";
import { join } from "node:path";

import { installPackages, ROOT } from "../setup/checkout.js";

const MANIFESTS = ["package.json", "package-lock.json"];

/** Puts a folder in the link's place, and gives its path. Any other install is left alone. */
export function undoLinkToClone() {
  const { _PACOTE_NO_PREPARE_: isClone, npm_config_global_prefix: prefix } = process.env;
  if (!isClone || !prefix) return undefined;
  const place = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/sightline");
  const isLink = fs.existsSync(place) && fs.lstatSync(place).isSymbolicLink();
  if (!isLink || fs.realpathSync(place) !== fs.realpathSync(ROOT)) return undefined;
  fs.unlinkSync(place);
  fs.mkdirSync(place, { recursive: true });
  return place;
}

/** @param {string} place */
export function restoreDependencies(place) {
  for (const name of MANIFESTS) fs.copyFileSync(join(ROOT, name), join(place, name));
  installPackages(place, ["--include=prod", "--omit=dev"]);
  for (const name of MANIFESTS) fs.rmSync(join(place, name));
}
