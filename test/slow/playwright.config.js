import { defineConfig } from "@playwright/test";

import base from "../../playwright.config.js";
import { chromiumDriver } from "../chromium/driver";

/** The specs that test the page, rather than what Electron does around it. */
const PAGE_SPECS = [
  "add-panel",
  "every-panel",
  "formats",
  "image",
  "layout",
  "panel-api",
  "panels",
  "playback",
  "plot",
  "plot-analysis",
  "raw-messages",
  "recordings",
  "rules",
  "scripts",
  "settings-editor",
  "three-d",
];
const patient = { testDir: ".", timeout: 900_000, expect: { timeout: 60_000 } };

export default defineConfig(base, {
  outputDir: "../../test-results/slow",
  projects: [
    { ...patient, name: "checks", testMatch: "*.slow.ts" },
    { ...patient, name: "soak", testMatch: "soak.ts" },
    {
      name: "chromium",
      testDir: "..",
      testMatch: PAGE_SPECS.map((name) => `${name}.spec.ts`),
      // These need the single-instance lock, the socket process or the network gate.
      grepInvert:
        /hands its file|live source|live robot|over the socket|nothing of CORS|going online/,
      use: { driver: chromiumDriver },
    },
  ],
});
