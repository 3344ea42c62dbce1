import { fork } from "node:child_process";
import { once } from "node:events";

import { sleep } from "../engine/util/async";
import { PROBE_PANEL, withApp } from "./app";
import { median, memoryFigure, type Benchmark } from "./figure";

const SECONDS = Number(process.env.SIGHTLINE_BENCH_LIVE_SECONDS ?? 600);
const MEMORY_SAMPLE_MS = 2000;
const DRAIN_MS = 5000;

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

export const live: Benchmark = async () => {
  const server = fork(new URL("live-server.ts", import.meta.url), [String(SECONDS)]);
  try {
    const [open] = (await once(server, "message")) as [string];
    const finished = once(server, "message") as Promise<[number]>;
    const panels = { "Plot!1": { paths }, [PROBE_PANEL]: {} };
    return await withApp({ open, panels, probe: PROBE }, async (app) => {
      const frame = await app.probeFrame();
      const memory: number[] = [];
      const sampling = setInterval(() => memory.push(app.megabytes()), MEMORY_SAMPLE_MS);
      const [sent] = await finished;
      clearInterval(sampling);
      await sleep(DRAIN_MS);

      const { count, lags } = await frame.evaluate<{ count: number; lags: number[] }>(
        "window.seen",
      );
      const plotted = await app.page.locator('li[title$=" samples"]').count();
      if (plotted !== paths.length) throw new Error(`${plotted} of the series were plotted`);
      lags.sort((a, b) => a - b);
      // The buffer is full well within the first fifth of ten minutes.
      const fifth = (index: number) =>
        median(memory.slice((memory.length * index) / 5, (memory.length * (index + 1)) / 5));
      return [
        { name: "messages lost", value: Math.abs(sent - count), unit: "", target: { atMost: 0 } },
        { name: "lag, median", value: median(lags), unit: "ms" },
        {
          name: "lag, 99th percentile",
          value: lags[Math.floor(lags.length * 0.99)]!,
          unit: "ms",
          target: { atMost: 200 },
        },
        { name: "lag, worst", value: lags.at(-1)!, unit: "ms" },
        {
          name: "memory, last fifth over second",
          value: fifth(4) / fifth(1),
          unit: "x",
          target: { atMost: 1.05 },
        },
        memoryFigure(app.peakMegabytes()),
      ];
    });
  } finally {
    server.kill();
  }
};
