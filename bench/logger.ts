import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

import type { Benchmark, Figure } from "./figure";

const PROGRAM = fileURLToPath(new URL("logger-process.js", import.meta.url));
const TARGET_MICROSECONDS = 15;

/** A process for each way of registering, so that none profits from how V8 compiled another. */
async function measure(way: string) {
  const { stdout } = await promisify(execFile)(process.execPath, [PROGRAM, way]);
  return JSON.parse(stdout) as { median: number; slowest: number; dropped: number };
}

export const logger: Benchmark = async () => {
  const [getters, distinct] = [await measure("getters"), await measure("distinct")];
  const [values, vector] = [await measure("values"), await measure("vector")];
  const time = (name: string, value: number, atMost?: number): Figure => ({
    name,
    value,
    unit: "us",
    target: { atMost },
  });
  const dropped = getters.dropped + distinct.dropped + values.dropped + vector.dropped;
  return [
    time("1,000 getters", getters.median, TARGET_MICROSECONDS),
    time("1,000 getters, 99th percentile", getters.slowest),
    time("1,000 getters, each its own code", distinct.median),
    time("1,000 settable values", values.median, TARGET_MICROSECONDS),
    time("one vector of 1,000", vector.median),
    { name: "dropped", value: dropped, unit: "snapshots", target: { atMost: 0 } },
  ];
};
