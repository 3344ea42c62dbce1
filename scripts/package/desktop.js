// Builds the desktop app for this system into `release`. `--quick` compresses it only lightly.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { parseArgs } from "node:util";

import manifest from "../../package.json" with { type: "json" };
import { prepareCheckout, ROOT } from "../setup/checkout.js";
import { prepareElectron } from "../setup/electron.js";
import { FALLBACK_VERSION, isFallbackElectron } from "../setup/fallback-electron.js";

const RELEASE = join(ROOT, "release");
/** The bundles hold all that the app needs, so it has a manifest without dependencies. */
const APP = join(RELEASE, "app");
const APP_BUNDLES = ["main", "preload", "renderer", "frame"];

function stageApp() {
  fs.rmSync(RELEASE, { recursive: true, force: true });
  for (const name of APP_BUNDLES) {
    fs.cpSync(join(ROOT, "dist", name), join(APP, "dist", name), {
      recursive: true,
      filter: (path) => !path.endsWith(".map"),
    });
  }
  const { name, productName, version, description, license, main } = manifest;
  const author = "The Sightline authors";
  const desktopName = "sightline.desktop";
  const app = { name, productName, version, description, license, main, author, desktopName };
  fs.writeFileSync(join(APP, "package.json"), JSON.stringify(app, undefined, 2));
  return app;
}

/** The Electron that set-up chose, so that the app ships with what it was tested on. */
async function runtime() {
  const binary = await prepareElectron(ROOT);
  const folder = dirname(binary.replace(/\.app\/Contents\/MacOS\/[^/]+$/, ""));
  const electronVersion = isFallbackElectron(binary)
    ? FALLBACK_VERSION
    : fs.readFileSync(join(folder, "version"), "utf8").trim().replace(/^v/, "");
  return { electronDist: folder, electronVersion };
}

/** @param {import("electron-builder").AfterPackContext} context */
function removeDefaultApp({ appOutDir, packager }) {
  for (const name of ["app", "default_app.asar"])
    fs.rmSync(join(packager.getResourcesDir(appOutDir), name), { recursive: true, force: true });
}

try {
  const { quick } = parseArgs({ options: { quick: { type: "boolean", default: false } } }).values;
  await prepareCheckout();
  const { build } = await import("electron-builder");
  const { writeNotices } = await import("./notices.js");
  const { buildDeb } = await import("./deb.js");

  writeNotices();
  const app = stageApp();
  await build({
    projectDir: ROOT,
    publish: "never",
    config: {
      ...(await runtime()),
      compression: quick ? "store" : "normal",
      // False tells the builder that there is no `node_modules` to collect.
      beforeBuild: () => false,
      afterPack: removeDefaultApp,
    },
  });
  const folder = fs.readdirSync(RELEASE).find((name) => /^linux.*-unpacked$/.test(name));
  if (folder) console.log(`Built release/${basename(buildDeb(join(RELEASE, folder), app, quick))}`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
