// Times `takeSnapshot` of 1,000 changing doubles at 1 kHz, into a zstd MCAP, with the built library.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInThisContext } from "node:vm";

import { arrayOf, ChannelRegistry, McapSink } from "sightline/telemetry";

const [COUNT, WARM_UP, MEASURED] = [1000, 1000, 3000];
const way = process.argv[2];

const channel = new ChannelRegistry().channel("bench");
const state = new Float64Array(COUNT);
/** @type {import("sightline/telemetry").LoggedValue<number>[]} */
const values = [];
/** As in a program that writes out each getter: V8 cannot treat them as one function. */
const distinctGetter = (/** @type {number} */ index) => {
  /** @type {unknown} */
  const make = runInThisContext(`(state) => () => state[${index}]`);
  return /** @type {(state: Float64Array) => () => number} */ (make)(state);
};
if (way === "vector") channel.register("all", arrayOf("float64"), () => state);
for (let index = 0; index < COUNT; index++) {
  const name = `v${index}`;
  if (way === "getters") channel.register(name, "float64", () => state[index] ?? 0);
  if (way === "distinct") channel.register(name, "float64", distinctGetter(index));
  if (way === "values") values.push(channel.createValue(name, "float64", 0));
}

const directory = mkdtempSync(join(tmpdir(), "sightline-bench-"));
const sink = await McapSink.open({ directory, base: "bench" });
channel.addSink(sink);

const times = new Float64Array(WARM_UP + MEASURED);
const start = performance.now();
for (let step = 0; step < times.length; step++) {
  while (performance.now() - start < step);
  for (let index = 0; index < COUNT; index++) state[index] = Math.random();
  values.forEach((value, index) => value.set(state[index] ?? 0));
  const before = performance.now();
  channel.takeSnapshot();
  times[step] = (performance.now() - before) * 1000;
}
await sink.close();
rmSync(directory, { recursive: true });

const sorted = times.subarray(WARM_UP).sort();
const [median, slowest] = [0.5, 0.99].map((share) => sorted[Math.floor(MEASURED * share)]);
console.log(JSON.stringify({ median, slowest, dropped: sink.dropped }));
