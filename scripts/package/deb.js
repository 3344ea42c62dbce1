// electron-builder's own .deb needs a tool that it downloads; this needs only dpkg-deb.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";

import { ROOT } from "../setup/checkout.js";
import { run } from "../setup/run.js";
import { ELECTRON_LIBRARIES } from "../setup/system-packages.js";

/** `sightline` is left to the command line. */
const EXECUTABLE = "sightline-desktop";
/** The app's own files, by their place in the package. */
const FILES = {
  "usr/share/applications/sightline.desktop": "packaging/sightline.desktop",
  "usr/share/mime/packages/sightline.xml": "packaging/mime-types.xml",
  "usr/share/icons/hicolor/scalable/apps/sightline.svg": "packaging/icon.svg",
  "usr/share/doc/sightline/copyright": "LICENSE",
};

/**
 * Gives the package's path, beside the folder. It has no install script: dpkg's triggers take in
 * the menu entry, the icon and the file types.
 * @param {string} folder What electron-builder has made.
 * @param {{ name: string, version: string, description: string, author: string }} app
 * @param {boolean} isQuick
 */
export function buildDeb(folder, { name, version, description, author }, isQuick) {
  const architecture = outputOf("dpkg", "--print-architecture");
  const tree = join(dirname(folder), "deb");
  const place = (/** @type {string} */ path) => {
    fs.mkdirSync(dirname(join(tree, path)), { recursive: true });
    return join(tree, path);
  };
  fs.cpSync(folder, place("opt/sightline"), { recursive: true });
  for (const [path, source] of Object.entries(FILES))
    fs.copyFileSync(join(ROOT, source), place(path));
  fs.symlinkSync(`/opt/sightline/${EXECUTABLE}`, place(`usr/bin/${EXECUTABLE}`));

  const control = {
    Package: name,
    Version: version.replace("-", "~"),
    Architecture: architecture,
    Maintainer: author,
    Section: "science",
    Priority: "optional",
    "Installed-Size": parseInt(outputOf("du", "-sk", tree)),
    Depends: ELECTRON_LIBRARIES.map(withNewerName).join(", "),
    Recommends: "libgl1, libegl1, xdg-utils",
    Description: description,
  };
  const lines = Object.entries(control).map(([field, value]) => `${field}: ${value}\n`);
  fs.writeFileSync(place("DEBIAN/control"), lines.join(""));
  run("chmod", ["-R", "u=rwX,go=rX", tree]);
  // Chromium's sandbox needs this helper where users may not make namespaces, as on Ubuntu 24.04.
  fs.chmodSync(place("opt/sightline/chrome-sandbox"), 0o4755);

  const deb = join(dirname(folder), `${name}_${control.Version}_${architecture}.deb`);
  const compression = isQuick ? ["-Zgzip", "-z1"] : ["-Zxz"];
  run("dpkg-deb", ["--root-owner-group", ...compression, "--build", tree, deb]);
  fs.rmSync(tree, { recursive: true });
  return deb;
}

/**
 * Debian 13 and Ubuntu 24.04 renamed these. There, the old name of ALSA's can get a stand-in.
 * @param {string} library
 */
const withNewerName = (library) =>
  ["libgtk-3-0", "libasound2"].includes(library) ? `${library}t64 | ${library}` : library;

/**
 * @param {string} command
 * @param {string[]} args
 */
function outputOf(command, ...args) {
  try {
    return execFileSync(command, args, { encoding: "utf8" }).trim();
  } catch (cause) {
    throw new Error(`The app's folder is built, but the .deb needs ${command}`, { cause });
  }
}
