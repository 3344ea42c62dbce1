import { PROBE_PANEL, withApp } from "./app";
import { memoryFigure, timeFigure, type Benchmark } from "./figure";
import { workload } from "./workloads";

const SIGNALS_MESSAGES = 1_000_000;
const FLOOD = { messages: 300 * 100 * 30, seconds: 30 };

const RANGE_PROBE = `(context) => {
  const began = performance.now();
  context.subscribeMessageRange({
    topic: "/imu",
    async onNewRangeIterator(batches) {
      let count = 0, sum = 0;
      for await (const batch of batches) {
        for (const { message } of batch) sum += message.linear_acceleration.z;
        count += batch.length;
      }
      window.result = { count, sum, seconds: (performance.now() - began) / 1000 };
    },
  });
}`;

export const range: Benchmark = async () => {
  const setup = {
    open: await workload("signals"),
    panels: { [PROBE_PANEL]: {} },
    probe: RANGE_PROBE,
  };
  return await withApp(setup, async (app) => {
    const handle = await (
      await app.probeFrame()
    ).waitForFunction("window.result", undefined, { polling: 50 });
    const sinceLaunch = app.secondsSinceLaunch();
    const { count, sum, seconds } = (await handle.jsonValue()) as Record<
      "count" | "sum" | "seconds",
      number
    >;
    if (count !== SIGNALS_MESSAGES || !Number.isFinite(sum))
      throw new Error(`The range gave ${count} messages`);
    return [
      timeFigure("subscribe to the last message", seconds, 1),
      timeFigure("launch to the last message", sinceLaunch),
      memoryFigure(app.peakMegabytes()),
    ];
  });
};

const FLOOD_PROBE = `(context) => {
  const seen = (window.seen = { count: 0, sum: 0 });
  for (const field of ["topics", "currentFrame", "currentTime", "endTime"]) context.watch(field);
  let topics;
  context.onRender = (state, done) => {
    if (state.topics !== topics) context.subscribe((topics = state.topics).map(({ name }) => ({ topic: name })));
    for (const { message } of state.currentFrame ?? []) seen.sum += message.linear_acceleration.z;
    seen.count += state.currentFrame?.length ?? 0;
    context.panelElement.textContent = seen.count;
    seen.isAtEnd = JSON.stringify(state.currentTime) === JSON.stringify(state.endTime);
    done();
  };
}`;

export const flood: Benchmark = async () => {
  const setup = {
    open: await workload("flood"),
    panels: { [PROBE_PANEL]: {} },
    probe: FLOOD_PROBE,
  };
  return await withApp(setup, async (app) => {
    const frame = await app.probeFrame();
    await frame.waitForFunction("window.seen?.count > 0");
    await app.page.getByRole("button", { name: "Play", exact: true }).click();
    const began = performance.now();
    await frame.waitForFunction("window.seen.isAtEnd", undefined, { polling: 50 });
    const speed = FLOOD.seconds / ((performance.now() - began) / 1000);
    const lost = FLOOD.messages - (await frame.evaluate<number>("window.seen.count"));
    return [
      // Playing at 1x cannot be quicker than real time; 1% allows for noticing the end.
      { name: "playback speed", value: speed, unit: "x", target: { atLeast: 0.99 } },
      { name: "messages lost", value: Math.abs(lost), unit: "", target: { atMost: 0 } },
      memoryFigure(app.peakMegabytes()),
    ];
  });
};
