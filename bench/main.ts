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
interface Run {
  readonly figures: readonly Figure[];
  readonly baseline?: number;
}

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

/** The machine's speed drifts, so each run that is compared with B measures that for itself. */
async function measure(benchmark: Benchmark): Promise<Run> {
  const figures = await benchmark();
  const needsBaseline = figures.some(({ target }) => target?.inBaselines && target.atMost);
  return { figures, baseline: needsBaseline ? await measureBaseline() : undefined };
}

const round = (value: number) => String(Number(value.toPrecision(3)));

/** Prints one figure from all its runs. Whether it meets its target. */
function report(benchmark: string, all: readonly Run[], index: number): boolean {
  const runs = all.map(({ figures }) => figures[index]!);
  const { name, unit, target: { atMost, atLeast, inBaselines: isTime } = {} } = runs[0]!;
  const inBaselines = isTime && all[0]!.baseline !== undefined;
  const value = median(runs.map((run) => run.value));
  const [compared, comparedUnit] = inBaselines
    ? [median(runs.map((run, at) => run.value / all[at]!.baseline!)), "B"]
    : [value, unit];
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

for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  const runs: Run[] = [];
  while (runs.length < (RUN_ONCE.has(name) ? 1 : Number(options.runs)))
    runs.push(await measure(BENCHMARKS[name]!));
  const baselines = runs.flatMap(({ baseline }) => baseline ?? []);
  if (baselines.length > 0) console.log(`${name}: B = ${baselines.map(round).join(", ")} s`);
  for (const index of runs[0]!.figures.keys()) if (!report(name, runs, index)) process.exitCode = 1;
}
