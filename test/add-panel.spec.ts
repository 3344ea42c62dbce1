import { BUILT_IN_PANELS } from "../renderer/panels";
import { expect } from "./helpers/app";
import { test } from "./helpers/probe";

test.use({ place: "built-in" });

test("addPanel opens every built-in type once, and then updates it", async ({ start }) => {
  const { app, probe } = await start();
  // The probe runs in the place of Raw Messages.
  const panels = BUILT_IN_PANELS.filter(({ type }) => type !== "RawMessages");
  for (const { type } of panels) {
    const found = await probe.run(async ({ context }, type) => {
      const add = () =>
        new Promise((resolve) =>
          context.layout.addPanel({
            position: "sibling",
            type,
            updateIfExists: true,
            getState(existing) {
              resolve(existing?.calls);
              return { calls: (existing?.calls ?? 0) + 1 };
            },
          }),
        );
      return [await add(), await add(), await add()];
    }, type);
    expect(found, type).toEqual([undefined, 1, 2]);
    await expect(app.page.locator(`[data-panel-id^="${type}!"]`)).toHaveCount(1);
  }
  await expect(await app.sidebar("Problems")).toContainText("No problems");
});
