import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import {
  _electron as electron,
  type ElectronApplication,
  type Frame,
  type Page,
} from "@playwright/test";

import { ExtensionStore } from "../local/extensions/store";
import { EXTENSION_SCHEME } from "../preload/bridge";
import { ROOT } from "../scripts/setup/checkout.js";
import { sandboxFlags } from "../scripts/setup/electron.js";
import { treeMegabytes } from "./memory";

const MEMORY_SAMPLE_MS = 250;
const TIMEOUT_MS = 300_000;
/** The layout's name for the panel that `probe` starts. */
export const PROBE_PANEL = "Probe.Probe!1";

export interface Setup {
  readonly open: string;
  /** Panel configs by id. They are laid out side by side, unless `layout` gives the tree. */
  readonly panels: Readonly<Record<string, object>>;
  readonly layout?: Readonly<Record<string, unknown>>;
  /** The source of an `initPanel` function, which is installed as a sandboxed extension. */
  readonly probe?: string;
  /** Reading PSS stalls the app's page faults, and so makes long tasks of its own. */
  readonly skipsMemory?: boolean;
}

export interface RunningApp {
  readonly electron: ElectronApplication;
  readonly page: Page;
  secondsSinceLaunch(): number;
  megabytes(): number;
  peakMegabytes(): number;
  probeFrame(): Promise<Frame>;
}

/** Runs the production build at 1200x800, with a new home folder and so with no cache of its own. */
export async function withApp<Result>(
  setup: Setup,
  measure: (app: RunningApp) => Promise<Result>,
): Promise<Result> {
  const home = mkdtempSync(join(tmpdir(), "sightline-bench-"));
  await prepareHome(home, setup);

  const launched = performance.now();
  const app = await electron.launch({
    executablePath: process.env.SIGHTLINE_ELECTRON,
    args: [ROOT, ...sandboxFlags(), "--ignore-gpu-blocklist", setup.open],
    env: { ...process.env, SIGHTLINE_HOME: home },
  });
  const megabytes = () => treeMegabytes(app.process().pid!);
  let peak = 0;
  const peakMegabytes = () => (peak = Math.max(peak, megabytes()));
  const sampling = setup.skipsMemory ? undefined : setInterval(peakMegabytes, MEMORY_SAMPLE_MS);
  try {
    const page = await app.firstWindow();
    page.setDefaultTimeout(TIMEOUT_MS);
    return await measure({
      electron: app,
      page,
      megabytes,
      peakMegabytes,
      secondsSinceLaunch: () => (performance.now() - launched) / 1000,
      probeFrame: () => findProbeFrame(page),
    });
  } finally {
    clearInterval(sampling);
    await app.close();
    rmSync(home, { recursive: true, force: true });
  }
}

export async function prepareHome(home: string, { panels, layout, probe }: Setup): Promise<void> {
  const save = (name: string, content: object) =>
    writeFileSync(join(home, name), JSON.stringify({ ...content, sightlineFormat: 1 }));
  const ids = Object.keys(panels);
  const tree = ids.reduceRight<unknown>(
    (second, first, index) =>
      second
        ? { direction: "row", first, second, splitPercentage: 100 / (ids.length - index) }
        : first,
    undefined,
  );
  mkdirSync(join(home, "layouts"));
  save("layouts/bench.json", { configById: panels, layout: tree, ...layout });
  save("window.json", { bounds: { x: 0, y: 0, width: 1200, height: 800 } });
  if (probe === undefined) return;
  const files = {
    "package.json": JSON.stringify({ name: "Probe", publisher: "bench", version: "1.0.0" }),
    "dist/extension.js": `exports.activate = (context) => context.registerPanel({ name: "Probe", initPanel: ${probe} });`,
  };
  const contents = new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]));
  await new ExtensionStore(home).installContents(contents);
}

async function findProbeFrame(page: Page): Promise<Frame> {
  const selector = `[data-panel-id="${PROBE_PANEL}"] iframe`;
  await page.waitForFunction((query) => document.querySelector(query), selector);
  const frame = (await (await page.locator(selector).elementHandle()).contentFrame())!;
  await frame.waitForURL((url) => url.protocol === `${EXTENSION_SCHEME}:`, { waitUntil: "commit" });
  return frame;
}
