import type { Page } from "@playwright/test";

import { withApp, type Setup } from "./app";
import { memoryFigure, timeFigure, type Benchmark } from "./figure";
import { timeLaunch } from "./launch";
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

const isWhole = (samples: number, series: number) =>
  `document.querySelector('[data-testid="chart"][aria-busy="false"]') &&
    document.querySelectorAll('li[title="${samples.toLocaleString("en-US")} samples"]').length === ${series}`;

const PRESENTED =
  "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(Date.now()))))";

/** Waits until the plot has drawn every sample, and the frame with that has been presented. */
export async function plotIsWhole(page: Page, samples: number, series = 3): Promise<void> {
  await page.waitForFunction(isWhole(samples, series), undefined, { polling: 20 });
  await page.evaluate(PRESENTED);
}

export function secondsToWhole(setup: Setup, samples: number, series = 3): Promise<number> {
  return timeLaunch(setup, `${isWhole(samples, series)} && ${PRESENTED}`);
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

const ZOOM_FRAMES = 240;

async function timeToWhole(name: "signals" | "signals10", samples: number) {
  const setup = { open: await workload(name), panels: THREE_SERIES };
  const megabytes = await withApp(setup, async (app) => {
    await plotIsWhole(app.page, samples);
    await checkPixels(app.page);
    return app.peakMegabytes();
  });
  return { seconds: await secondsToWhole(setup, samples), megabytes };
}

export const plot: Benchmark = async () => {
  const { seconds, megabytes } = await timeToWhole("signals", 1_000_000);
  return [timeFigure("launch to three whole series", seconds, 0.5), memoryFigure(megabytes, 600)];
};

export const plot10: Benchmark = async () => {
  const short = await secondsToWhole(
    { open: await workload("signals"), panels: THREE_SERIES },
    1_000_000,
  );
  const { seconds, megabytes } = await timeToWhole("signals10", 10_000_000);
  return [
    timeFigure("launch to three whole series", seconds),
    { name: "against plot", value: seconds / short, unit: "x", target: { atMost: 10 } },
    memoryFigure(megabytes, 1200),
  ];
};

/** Zooms in, pans and zooms out, by one turn of the wheel a frame. Runs in the page. */
const WHEEL = `(async () => {
  const area = document.querySelector('[data-testid="plot-area"]');
  const { left, top, width } = area.getBoundingClientRect();
  const turns = [{ deltaY: -50 }, { deltaX: 20 }, { deltaY: 45 }];
  for (let frame = 0; frame < ${ZOOM_FRAMES}; frame++) {
    const turn = turns[Math.floor((frame * turns.length) / ${ZOOM_FRAMES})];
    area.dispatchEvent(new WheelEvent("wheel", { clientX: left + width / 3, clientY: top, ...turn }));
    await new Promise(requestAnimationFrame);
  }
})()`;

export const zoom: Benchmark = async () =>
  await withApp({ open: await workload("signals10"), panels: THREE_SERIES }, async ({ page }) => {
    await plotIsWhole(page, 10_000_000);
    const devTools = await page.context().newCDPSession(page);
    await devTools.send("Performance.enable");
    async function busySeconds(): Promise<number> {
      const { metrics } = await devTools.send("Performance.getMetrics");
      return metrics.find(({ name }) => name === "TaskDuration")!.value;
    }
    const before = await busySeconds();
    await page.evaluate(WHEEL);
    await plotIsWhole(page, 10_000_000);
    const value = (1000 * ((await busySeconds()) - before)) / ZOOM_FRAMES;
    if (await page.getByLabel("Show everything").isDisabled()) throw new Error("It did not zoom");
    return [{ name: "main-thread work a frame", value, unit: "ms", target: { atMost: 33 } }];
  });
