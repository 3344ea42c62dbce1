import { fork } from "node:child_process";
import { once } from "node:events";

import { chromium } from "@playwright/test";

import { sleep } from "../engine/util/async";
import { ROOT } from "../scripts/setup/checkout.js";
import { PROBE_PANEL } from "./app";
import { median, memoryFigure, type Benchmark, type Figure } from "./figure";
import { startApp } from "./launch";
import { treeMegabytes } from "./memory";

const SECONDS = Number(process.env.SIGHTLINE_BENCH_LIVE_SECONDS ?? 600);
const MEMORY_SAMPLE_MS = 2000;
const DRAIN_MS = 3000;
const LONGEST_START_MS = 60_000;

/** A frame's lag is the age of its oldest message, once the panel has read them all. */
const PROBE = `(context) => {
  const seen = (window.seen = { count: 0, sum: 0, lags: [] });
  context.watch("topics");
  context.watch("currentFrame");
  let topics;
  context.onRender = (state, done) => {
    if (state.topics !== topics) context.subscribe((topics = state.topics).map(({ name }) => ({ topic: name })));
    const frame = state.currentFrame ?? [];
    for (const { message } of frame) seen.sum += message.linear_acceleration.z;
    if (frame.length > 0) seen.lags.push(Date.now() - frame[0].publishTime.sec * 1e3 - frame[0].publishTime.nsec / 1e6);
    context.panelElement.textContent = seen.count += frame.length;
    done();
  };
}`;

const paths = ["x", "y", "z"].map((axis) => ({ value: `/imu_0.linear_acceleration.${axis}` }));

interface Seen {
  readonly count: number;
  readonly lags: number[];
}

/** Playwright attaches only once all has been sent. */
export const live: Benchmark = async () => {
  const server = fork(new URL("live-server.ts", import.meta.url), [String(SECONDS)]);
  const [open] = (await once(server, "message")) as [string];
  const panels = { "Plot!1": { paths }, [PROBE_PANEL]: {} };
  const app = await startApp({ open, panels, probe: PROBE }, /listening on (ws:\S+)/, [
    ROOT,
    "--remote-debugging-port=0",
  ]);
  const memory: number[] = [];
  const sampling = setInterval(() => memory.push(treeMegabytes(app.pid)), MEMORY_SAMPLE_MS);
  try {
    const signal = AbortSignal.timeout(SECONDS * 1000 + LONGEST_START_MS);
    const [sent] = (await once(server, "message", { signal })) as [number];
    clearInterval(sampling);
    await sleep(DRAIN_MS);
    return figuresOf(sent, await readProbe(app.printed), memory);
  } finally {
    clearInterval(sampling);
    server.kill();
    await app.close();
  }
};

async function readProbe(devToolsUrl: string): Promise<Seen> {
  const browser = await chromium.connectOverCDP(devToolsUrl);
  try {
    const page = browser.contexts()[0]!.pages()[0]!;
    const plotted = await page.locator('li[title$=" samples"]:not([title^="0 "])').count();
    if (plotted !== paths.length) throw new Error(`${plotted} of the series were plotted`);
    const frame = page.frameLocator(`[data-panel-id="${PROBE_PANEL}"] iframe`);
    return await frame.locator("body").evaluate(() => (window as unknown as { seen: Seen }).seen);
  } finally {
    await browser.close();
  }
}

function figuresOf(sent: number, seen: Seen, memory: readonly number[]): Figure[] {
  const lags = seen.lags.toSorted((a, b) => a - b);
  const nearWorst = lags[Math.floor(lags.length * 0.99)]!;
  // The buffer is full well within the first fifth of ten minutes.
  const fifth = (index: number) =>
    median(memory.slice((memory.length * index) / 5, (memory.length * (index + 1)) / 5));
  const growth = fifth(4) / fifth(1);
  return [
    { name: "messages lost", value: Math.abs(sent - seen.count), unit: "", target: { atMost: 0 } },
    { name: "lag, median", value: median(lags), unit: "ms" },
    { name: "lag, 99th percentile", value: nearWorst, unit: "ms", target: { atMost: 200 } },
    { name: "lag, worst", value: lags.at(-1)!, unit: "ms" },
    { name: "memory, last fifth over second", value: growth, unit: "x", target: { atMost: 1.05 } },
    memoryFigure(Math.max(...memory)),
  ];
}
