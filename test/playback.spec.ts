import { join } from "node:path";

import { expect, layoutOf, test } from "./helpers/app";
import { COUNTING, START, writeMcap } from "./helpers/recordings";

test("playback plays, pauses, steps, seeks and loops", async ({ launch, folder }) => {
  const app = await launch({
    open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    layout: layoutOf({
      "RawMessages!count": { topicPath: "/count.n" },
      "RawMessages!slow": { topicPath: "/slow.label" },
    }),
  });
  const { page, time } = app;
  const count = page.locator('[data-panel-id="RawMessages!count"]').getByRole("listitem");
  const slow = page.locator('[data-panel-id="RawMessages!slow"]').getByRole("listitem");
  const play = page.getByRole("button", { name: "Play", exact: true });

  await test.step("it opens paused on the first message", async () => {
    await expect(count).toHaveText("value0");
    await expect(time).toHaveValue("0:00.000");
    await expect(play).toBeVisible();
  });

  await test.step("a seek fills in each topic's last message", async () => {
    await app.seek(7.25);
    await expect(count).toHaveText("value72");
    await expect(slow).toHaveText('value"slow 1"');
    await time.fill(`${START + 1}.5`);
    await time.press("Enter");
    await expect(count).toHaveText("value15");
    await expect(slow).toHaveText('value"slow 0"');
  });

  await test.step("the keys step", async () => {
    for (const [key, expected] of [
      ["ArrowRight", 16],
      ["Shift+ArrowRight", 26],
      ["ArrowLeft", 25],
      ["Alt+ArrowLeft", 24],
      ["Alt+ArrowRight", 25],
      ["End", 100],
      ["Home", 0],
    ]) {
      await page.keyboard.press(key);
      await expect(count, key).toHaveText(`value${expected}`);
    }
  });

  await test.step("a click on the bar seeks", async () => {
    await page.getByRole("slider", { name: "Timeline" }).click();
    await expect(count).toHaveText(/value(49|50)/);
  });

  await test.step("Space plays to the end, at the chosen speed", async () => {
    await app.menu("Speed", "100×");
    await page.keyboard.press("Space");
    await expect(time).toHaveValue("0:10.000");
    await expect(count).toHaveText("value100");
    await expect(play).toBeVisible();
  });

  await test.step("with looping on, it starts over and keeps playing", async () => {
    await app.menu("Speed", /^1×/);
    await page.getByRole("button", { name: "Loop" }).click();
    await app.seek(9.8);
    await play.click();
    await expect(slow).toHaveText('value"slow 0"');
    await page.keyboard.press("Space");
    await expect(play).toBeVisible();
  });
});

test("a time can be typed over the one that is running", async ({ launch, folder }) => {
  const app = await launch({ open: await writeMcap(join(folder, "count.mcap"), COUNTING) });
  const { page } = app;
  const timeline = page.getByRole("slider", { name: "Timeline" });
  const played = async () => Number(await timeline.getAttribute("aria-valuenow"));
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await app.time.focus();
  const focusedAt = await played();
  await expect.poll(played).toBeGreaterThan(focusedAt);
  await page.keyboard.type("0:08");
  await expect(app.time).toHaveValue("0:08");
});
