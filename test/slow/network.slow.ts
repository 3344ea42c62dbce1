import { readFileSync } from "node:fs";
import { join } from "node:path";

import { ensurePackages } from "../../scripts/setup/system-packages.js";
import { listen } from "../helpers/listener";
import { checkoutCommand, expect, test } from "../helpers/program";
import { prepareTour, runCommand, takeTour } from "../helpers/tour";

/** Chromium's checks for updates and the like begin within this time. */
const IDLE_MS = 70_000;

test("a whole run reaches for no address but the one that the user gives", async ({
  start,
  folder,
  home,
}) => {
  ensurePackages(["strace"], "The app's system calls are watched");
  const log = join(folder, "calls.log");
  const watch = ["strace", "-f", "--seccomp-bpf", "-qq", "-s0", "-o", log];
  const calls = ["-e", "trace=connect,sendto,sendmmsg"];
  const app = await start([
    ...watch,
    ...calls,
    ...checkoutCommand(),
    await prepareTour(folder, home),
  ]);
  const reached = () => [...new Set(readFileSync(log, "utf8").match(/AF_INET6?, [^}]*/g) ?? [])];

  await takeTour(app);
  await app.page.getByRole("button", { name: "Add panel" }).click();
  const panels = await app.page.getByRole("menuitem").allInnerTexts();
  await app.page.keyboard.press("Escape");
  await runCommand(app, "New layout");
  await runCommand(app, "Add Plot");
  for (const title of panels.filter((each) => each !== "Tabs" && !each.endsWith("tour"))) {
    await app.menu("Panel actions", "Change panel", new RegExp(`^${title}$`));
    await expect(
      app.page.locator("[data-panel-id] > div").last().locator("div").first(),
    ).toBeVisible();
  }
  await app.page.waitForTimeout(IDLE_MS);
  // What the gate held back would have become a question.
  await expect(app.page.locator("[data-severity=question]")).toHaveCount(0);
  expect(reached()).toEqual([]);

  const server = await listen();
  await runCommand(app, "Open URL");
  await app.page.getByRole("dialog").getByRole("textbox").fill(`${server.origin}/a.mcap`);
  await app.page.keyboard.press("Enter");
  await expect.poll(() => server.heard).toContain("/a.mcap");
  expect(reached()).toContainEqual(
    expect.stringContaining(`htons(${new URL(server.origin).port})`),
  );
});
