// Runs a command with the app built, SIGHTLINE_ELECTRON set and a display to show it on.
import { spawnSync } from "node:child_process";

import { prepareCheckout, ROOT } from "./setup/checkout.js";
import { prepareElectron } from "./setup/electron.js";
import { ensureVirtualDisplay, hasDisplay } from "./setup/system-packages.js";

const XVFB = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1920x1080x24"];

await prepareCheckout();
const env = { ...process.env, SIGHTLINE_ELECTRON: await prepareElectron(ROOT) };
if (!hasDisplay()) ensureVirtualDisplay();

const [command = "", ...args] = [...(hasDisplay() ? [] : XVFB), ...process.argv.slice(2)];
const shell = process.platform === "win32";
const { status, error } = spawnSync(command, args, { stdio: "inherit", env, shell });
if (error) console.error(`Could not run ${command}: ${error.message}`);
process.exit(status ?? 1);
