import { join } from "node:path";

import { expect, layoutOf, test } from "./helpers/app";
import { atRate, writeMcap } from "./helpers/recordings";

const SPIKE_AT = 37.123;
const signal = (n) => ({ ramp: n / 1000, quiet: n === SPIKE_AT * 1000 ? 100 : 0 });

/** Where the highest red pixel is, as a fraction of the plot area. */
async function peakOf(panel) {
  await expect(panel.getByTestId("chart")).toHaveAttribute("aria-busy", "false");
  return await panel.locator("canvas").evaluate((canvas) => {
    const outer = canvas.getBoundingClientRect();
    const area = canvas.parentElement.querySelector(".u-over").getBoundingClientRect();
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let pixel = 0;
    while (
      pixel < data.length / 4 &&
      !(data[pixel * 4] > 200 && data[pixel * 4 + 1] < 80 && data[pixel * 4 + 3] > 40)
    )
      pixel++;
    return {
      x: ((pixel % canvas.width) + outer.left - area.left) / area.width,
      y: (Math.floor(pixel / canvas.width) + outer.top - area.top) / area.height,
    };
  });
}

test("Plot draws, zooms, pans, hovers and seeks, and loses no spike", async ({
  launch,
  folder,
}) => {
  const app = await launch({
    open: await writeMcap(
      join(folder, "spike.mcap"),
      { "/s": { messages: atRate(1000, 100_001, signal) } },
      { chunkSize: 1 << 18 },
    ),
    layout: layoutOf({
      "Plot!1": {
        paths: [{ value: "/s.quiet", color: "#ff0000" }],
        minYValue: -10,
        maxYValue: 110,
      },
    }),
  });
  const { page } = app;
  const panel = app.panel("Plot");
  const legend = panel.getByRole("list", { name: "Legend" }).getByRole("listitem");
  await expect(legend).toHaveAttribute("title", "100,001 samples");
  const box = await panel.getByTestId("plot-area").boundingBox();
  const at = (fraction) => [box.x + box.width * fraction, box.y + box.height / 2];
  const spikeAt = (x) => ({ x: expect.closeTo(x, 1.7), y: expect.closeTo(10 / 120, 1.7) });

  await test.step("one sample in 100,000 shows, at every zoom", async () => {
    await expect.poll(() => peakOf(panel)).toEqual(spikeAt(SPIKE_AT / 100));
    for (let turn = 0; turn < 4; turn++) {
      const { x } = await peakOf(panel);
      await page.mouse.move(...at(x));
      await page.mouse.wheel(0, -300);
      await expect(panel.getByLabel("Show everything")).toBeEnabled();
      await expect.poll(() => peakOf(panel)).toEqual(spikeAt(x));
    }
  });

  await test.step("dragging pans", async () => {
    const { x } = await peakOf(panel);
    await page.mouse.move(...at(0.2));
    await page.mouse.down();
    await page.mouse.move(...at(0.5), { steps: 3 });
    await page.mouse.up();
    await expect.poll(() => peakOf(panel)).toEqual(spikeAt(x + 0.3));
    await expect(app.time).toHaveValue("0:00.000");
    await panel.getByLabel("Show everything").click();
    await expect.poll(() => peakOf(panel)).toEqual(spikeAt(SPIKE_AT / 100));
  });

  await test.step("turns of the wheel within one frame all count", async () => {
    await panel.getByTestId("plot-area").evaluate((area) => {
      const { x: clientX, y: clientY } = area.getBoundingClientRect();
      for (const deltaY of [-300, -300, 400])
        area.dispatchEvent(new WheelEvent("wheel", { clientX, clientY, deltaY }));
    });
    await expect.poll(() => peakOf(panel)).not.toEqual(spikeAt(SPIKE_AT / 100));
    await panel.getByLabel("Show everything").click();
    await expect.poll(() => peakOf(panel)).toEqual(spikeAt(SPIKE_AT / 100));
  });

  await test.step("a second series is added by autocomplete", async () => {
    await panel.getByLabel("Add a series").fill("ram");
    await expect(page.getByRole("option")).toHaveText(["/s.ramp"]);
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await expect(legend.nth(1)).toHaveAttribute("title", "100,001 samples");
  });

  await test.step("hovering gives values, and a click seeks", async () => {
    await page.mouse.move(...at(0.755));
    await expect(panel.getByRole("tooltip")).toContainText(/\/s\.ramp75\.\d+/);
    await page.mouse.click(...at(0.755));
    await expect(app.time).toHaveValue(/^1:15\./);
    await page.mouse.move(0, 0);
    await expect(legend.nth(1)).toHaveText(/^\/s\.ramp75\./);
  });

  await test.step("the settings sidebar edits series, and explains a bad path", async () => {
    await panel.getByLabel("Settings").click();
    const settings = await app.sidebar("Panel settings");
    await settings.getByLabel("Path").nth(1).fill("/s.ramp.@mul(2)");
    await expect(legend.nth(1)).toHaveText(/\)15[01]/);
    await settings.getByLabel("Path").nth(1).fill("/s.rump");
    await expect(settings).toContainText('has no field "rump"');
    await settings.getByLabel("Remove series").nth(1).click();
    await expect(legend).toHaveCount(1);
  });

  await test.step("a field is dragged in from the topic list", async () => {
    const topics = await app.sidebar("Topics");
    await topics.getByLabel("Fields of /s").click();
    await topics.getByTitle("/s.ramp", { exact: true }).dragTo(panel.getByTestId("plot-area"));
    await expect(legend.nth(1)).toContainText("/s.ramp");
  });
});
