import { readdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

import { layoutOf } from "../helpers/app";
import { checkoutCommand, expect, test } from "../helpers/program";
import { saveLayout } from "../helpers/tour";

const KILLS = Number(process.env.KILLS ?? 100);
/** Long enough that a kill can land in the middle of writing it. */
const SCRIPT = `// ${"x".repeat(2 << 20)}`;
const userNodes = { long: { name: "long", sourceCode: SCRIPT } };

/** Resolves as soon as anything whose name begins so is touched. */
function whenTouched(folder, prefix) {
  return new Promise((touched) => {
    const watcher = watch(folder, (_, name) => {
      if (name.startsWith(prefix)) touched(watcher.close());
    });
  });
}

test(`nothing is lost when the app is killed while it saves, ${KILLS} times`, async ({
  start,
  home,
}) => {
  test.setTimeout(KILLS * 60_000);
  const layouts = join(home, "layouts");
  const read = (name) => JSON.parse(readFileSync(join(home, name), "utf8"));
  saveLayout(home, "Main", { ...layoutOf({ "Plot!1": {} }), userNodes });
  let name = "Main";

  const first = await start(checkoutCommand());
  await first.menu("Preferences", "Dark");
  await expect(() => expect(read("settings.json").theme).toBe("dark")).toPass();
  await first.kill();

  for (let round = 1; round <= KILLS; round++) {
    const app = await start(checkoutCommand());
    const { page } = app;
    await expect(page.locator("html")).toHaveAttribute("data-color-mode", "dark");
    await expect(page.getByRole("button", { name: `Layout: ${name}`, exact: true })).toBeVisible();

    const isLayout = round % 3 !== 0;
    if (isLayout) {
      await app.menu(/^Layout:/, "Rename");
      await page.getByRole("textbox", { name: "Name" }).fill(`Round ${round}`);
    }
    const saving = isLayout
      ? whenTouched(layouts, "Main.json")
      : whenTouched(home, "settings.json");
    await page.keyboard.press(isLayout ? "Enter" : "Control+b");
    await saving;
    if (round % 2 === 0) await setTimeout(Math.random() * 20);
    await app.kill();

    const saved = read("layouts/Main.json");
    expect([name, `Round ${round}`]).toContain(saved.sightlineName);
    expect(saved.userNodes.long.sourceCode === SCRIPT, "the script is whole").toBe(true);
    expect(saved.layout).toBe("Plot!1");
    expect(read("settings.json").theme).toBe("dark");
    name = saved.sightlineName;
  }

  const files = [...readdirSync(home), ...readdirSync(layouts)];
  expect(files.filter((file) => file.includes(".damaged"))).toEqual([]);
  const cutShort = files.filter((file) => file.endsWith(".partial")).length;
  console.log(`${cutShort} of ${KILLS} kills came in the middle of a write`);
  expect(cutShort).toBeGreaterThan(0);
});
