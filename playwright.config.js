import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "test",
  testMatch: "**/*.spec.ts",
  timeout: 90_000,
  expect: { timeout: 15_000 },
  // The tests share one display, and with it the keyboard focus and the clipboard.
  workers: 1,
  forbidOnly: process.env.CI === "true",
  reporter: "list",
});
