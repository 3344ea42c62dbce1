import type { Frame } from "@playwright/test";

import { START_SECONDS } from "../engine/sample/streams";
import { PROBE_PANEL, withApp, type RunningApp, type Setup } from "./app";
import { median, memoryFigure, timeFigure, type Benchmark, type Figure } from "./figure";
import { timeLaunch } from "./launch";
import { THREE_SERIES } from "./plot";
import { workload } from "./workloads";

const PLAY_SECONDS = 20;
/** All are far from what has been played, and from each other. */
const SEEK_TARGETS = [90, 40, 110, 60, 100, 50, 80, 30, 70];

const PROBE = `(context) => {
  for (const field of ["topics", "currentFrame", "currentTime"]) context.watch(field);
  context.subscribe([{ topic: "/points" }]);
  const seconds = ({ sec, nsec }) => sec - ${START_SECONDS} + nsec / 1e9;
  let onCloud;
  window.seek = (target) => {
    window.seekTook = undefined;
    const began = performance.now();
    onCloud = (time) => Math.abs(time - target) < 0.1 && (window.seekTook ??= performance.now() - began);
    context.seekPlayback({ sec: ${START_SECONDS} + target, nsec: 5e7 });
  };
  context.onRender = ({ topics, currentFrame, currentTime }, done) => {
    if (topics.length > 0) window.topicsAt ??= Date.now();
    if (currentTime) window.playhead = { time: seconds(currentTime), at: performance.now() / 1000 };
    for (const { receiveTime } of currentFrame ?? []) onCloud?.(seconds(receiveTime));
    context.panelElement.textContent = topics.length + " topics";
    done();
  };
}`;

/** Counts the 3D pictures that hold a new cloud and the camera's pictures, and notes long tasks. */
const WATCH = `{
  const seen = (window.seen = { clouds: 0, images: 0, longestTask: 0 });
  const before = (type, name, note) => {
    const original = type.prototype[name];
    type.prototype[name] = function (...args) { note(...args); return original.apply(this, args); };
  };
  let isNew = false;
  before(WebGL2RenderingContext, "bufferData", (_target, data) => (isNew ||= data.byteLength >= 1 << 19));
  for (const draw of ["drawArrays", "drawElements"]) {
    before(WebGL2RenderingContext, draw, (mode) => {
      if (mode === WebGL2RenderingContext.POINTS && isNew) seen.clouds++, (isNew = false);
    });
  }
  before(CanvasRenderingContext2D, "drawImage", ({ width }) => width === 1280 && seen.images++);
  new PerformanceObserver((tasks) => {
    for (const { startTime, duration } of tasks.getEntries())
      if (startTime >= seen.since) seen.longestTask = Math.max(seen.longestTask, duration);
  }).observe({ type: "longtask" });
}`;

export async function driveSetup(name: "drive" | "draco"): Promise<Setup> {
  const split = (direction: string, first: unknown, second: unknown, splitPercentage: number) => ({
    direction,
    first,
    second,
    splitPercentage,
  });
  return {
    open: await workload(name),
    probe: PROBE,
    panels: {
      "3D!1": {
        followTf: "base_link",
        cameraState: { distance: 60 },
        topics: { "/points": { visible: true } },
      },
      "Image!1": { imageMode: { imageTopic: "/camera/compressed" } },
      ...THREE_SERIES,
      [PROBE_PANEL]: {},
    },
    layout: {
      layout: split(
        "column",
        split("row", "3D!1", "Image!1", 60),
        split("row", "Plot!1", PROBE_PANEL, 75),
        60,
      ),
    },
  };
}

/** Plays from the start at once, so while the plot is still loading. */
export async function play({ page }: RunningApp, probe: Frame) {
  await page.getByLabel("3D view").waitFor();
  await page.evaluate(WATCH);
  await page.getByRole("button", { name: "Play", exact: true }).click();
  const playheadAfter = async (time: number) => {
    const handle = await probe.waitForFunction(
      `window.playhead?.time > ${time} && window.playhead`,
      undefined,
      { polling: 100 },
    );
    return (await handle.jsonValue()) as { time: number; at: number };
  };
  // The first picture, which compiles the shaders, belongs to start-up.
  await page.waitForFunction("seen.clouds > 0");
  const first = await playheadAfter(0);
  await page.evaluate("seen.clouds = seen.images = 0; seen.since = performance.now()");
  const last = await playheadAfter(PLAY_SECONDS);
  const seen =
    await page.evaluate<Record<"clouds" | "images" | "longestTask", number>>("window.seen");
  await page.getByRole("button", { name: "Pause", exact: true }).click();
  const seconds = last.at - first.at;
  const figures: Figure[] = [
    // Playing at 1x cannot be quicker than real time; 1% allows for noticing the ends.
    {
      name: "playback speed",
      value: (last.time - first.time) / seconds,
      unit: "x",
      target: { atLeast: 0.99 },
    },
    {
      name: "new clouds drawn in 3D",
      value: seen.clouds / seconds,
      unit: "/s",
      target: { atLeast: 7 },
    },
    { name: "camera pictures drawn", value: seen.images / seconds, unit: "/s" },
  ];
  return { figures, longestTask: seen.longestTask };
}

export const drive: Benchmark = async () => {
  const setup = await driveSetup("drive");
  const launch = await timeLaunch(setup, "window.topicsAt");
  return await withApp(setup, async (app) => {
    const probe = await app.probeFrame();
    await probe.waitForFunction("window.topicsAt", undefined, { polling: 20 });
    const { figures } = await play(app, probe);
    const memory = memoryFigure(app.peakMegabytes(), 700);
    const seeks: number[] = [];
    for (const target of SEEK_TARGETS) {
      await app.page.waitForTimeout(500);
      await probe.evaluate(`seek(${target})`);
      const took = await probe.waitForFunction("window.seekTook", undefined, {
        polling: 100,
        timeout: 20_000,
      });
      seeks.push((await took.jsonValue()) as number);
    }
    return [
      timeFigure("launch to topics in an extension", launch, 0.35),
      ...figures,
      memory,
      {
        name: "seek to the lidar message",
        value: median(seeks),
        unit: "ms",
        target: { atMost: 150 },
      },
    ];
  });
};
