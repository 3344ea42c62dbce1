import { defineConfig } from "@playwright/test";

import base from "../../playwright.config.js";

export default defineConfig(base, {
  testDir: ".",
  testMatch: "**/*.slow.ts",
  outputDir: "../../test-results/slow",
  timeout: 900_000,
  expect: { timeout: 60_000 },
});
