import { cpus } from "node:os";
import { parseArgs } from "node:util";

import { measureBaseline } from "./baseline";
import { draco } from "./draco";
import { drive } from "./drive";
import { flood, range } from "./extension";
import { median, type Benchmark, type Figure } from "./figure";
import { live } from "./live";
import { logger } from "./logger";
import { plot, plot10, zoom } from "./plot";
import { rules } from "./rules";
import { script } from "./script";

const BENCHMARKS: Record<string, Benchmark> = {
  plot,
  plot10,
  zoom,
  drive,
  draco,
  range,
  flood,
  script,
  rules,
  logger,
  live,
};
/** Long enough to be their own average. */
const RUN_ONCE = new Set(["live"]);

const { positionals, values: options } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" } },
});
const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". There are: ${Object.keys(BENCHMARKS).join(", ")}`,
  );
  process.exit(2);
}

async function repeat<Result>(measure: () => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (let run = 0; run < Number(options.runs); run++) results.push(await measure());
  return results;
}

const round = (value: number) => String(Number(value.toPrecision(3)));

/** Prints one figure from all its runs. Whether it meets its target. */
function report(benchmark: string, runs: readonly Figure[], baseline: number): boolean {
  const { name, unit, target: { atMost, atLeast, inBaselines } = {} } = runs[0]!;
  const value = median(runs.map((run) => run.value));
  const [compared, comparedUnit] = inBaselines ? [value / baseline, "B"] : [value, unit];
  const isMet = compared <= (atMost ?? Infinity) && compared >= (atLeast ?? -Infinity);
  const limit = atMost === undefined ? atLeast : atMost;
  const columns = [
    `${benchmark}: ${name}`.padEnd(48),
    `${round(value)} ${unit}${inBaselines ? ` = ${round(compared)} B` : ""}`.padEnd(22),
    limit === undefined
      ? ""
      : `${atMost === undefined ? "≥" : "≤"} ${round(limit)} ${comparedUnit}  ${isMet ? "met" : "MISSED"}`,
  ];
  console.log(`${columns.join("").padEnd(98)}(${runs.map((run) => round(run.value)).join(", ")})`);
  return isMet;
}

console.log(
  `${cpus().length} x ${cpus()[0]?.model ?? "unknown CPU"}; medians of ${options.runs} runs`,
);
const baselines = await repeat(measureBaseline);
const baseline = median(baselines);
console.log(`B = ${round(baseline)} s (${baselines.map(round).join(", ")})`);

for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  const runs = RUN_ONCE.has(name) ? [await BENCHMARKS[name]!()] : await repeat(BENCHMARKS[name]!);
  for (const index of runs[0]!.keys()) {
    const isMet = report(
      name,
      runs.map((figures) => figures[index]!),
      baseline,
    );
    if (!isMet) process.exitCode = 1;
  }
}
