import type { Page } from "@playwright/test";

import { withApp } from "./app";
import { memoryFigure, timeFigure, type Benchmark } from "./figure";
import { workload } from "./workloads";

const COLORS = { x: "#ff0000", y: "#00ff00", z: "#0000ff" };

export const THREE_SERIES = {
  "Plot!1": {
    paths: Object.entries(COLORS).map(([axis, color]) => ({
      value: `/imu.linear_acceleration.${axis}`,
      color,
    })),
  },
};

/** Waits until the plot has drawn every sample, and the frame with that has been presented. */
export async function plotIsWhole(page: Page, samples: number, series = 3): Promise<void> {
  const title = `${samples.toLocaleString("en-US")} samples`;
  await page.waitForFunction(
    (wanted) =>
      document.querySelector('[data-testid="chart"][aria-busy="false"]') &&
      document.querySelectorAll(`li[title="${wanted.title}"]`).length === wanted.series,
    { title, series },
    { polling: 20 },
  );
  await page.evaluate(
    "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))",
  );
}

/** Throws unless each series' colour reaches the right end of the canvas. */
async function checkPixels(page: Page): Promise<void> {
  const channels = await page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d")!.getImageData(canvas.width - 30, 0, 14, canvas.height);
    const seen = new Set<number>();
    for (let at = 0; at < data.length; at += 4) {
      const pixel = [...data.subarray(at, at + 3)];
      if (Math.max(...pixel) - Math.min(...pixel) > 128)
        seen.add(pixel.indexOf(Math.max(...pixel)));
    }
    return seen.size;
  });
  if (channels < 3)
    throw new Error(`Only ${channels} of the three series reach the end of the plot`);
}

export const plot: Benchmark = async () =>
  await withApp({ open: await workload("signals"), panels: THREE_SERIES }, async (app) => {
    await plotIsWhole(app.page, 1_000_000);
    const seconds = app.secondsSinceLaunch();
    await checkPixels(app.page);
    return [
      timeFigure("launch to three whole series", seconds, 0.5),
      memoryFigure(app.peakMegabytes(), 600),
    ];
  });
