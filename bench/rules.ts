import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

import { memoryFigure, timeFigure, type Benchmark } from "./figure";
import { workload } from "./workloads";

const CLI = fileURLToPath(new URL("../bin/sightline", import.meta.url));
const PRINT_PEAK_KILOBYTES =
  "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
const HAD_HITS = 1;

const [TURN, PUSH] = ["msg.angular_velocity", "msg.linear_acceleration"];
const RULES = [
  `topic == '/imu' and ${PUSH}.z > 10.08`,
  `abs(${TURN}.x) + abs(${TURN}.y) > 0.05`,
  `sustained(topic == '/imu', ${TURN}.z > 0.2, 2)`,
  `repeated(${PUSH}.z < 9.56, 3, 0.5)`,
  `throttle(${PUSH}.x * ${PUSH}.x + ${PUSH}.y * ${PUSH}.y > 5, 10)`,
  `debounce(msg.header.frame_id == 'imu' and ${PUSH}.y < -1, 5)`,
  `sequential(${TURN}.z > 0.25, ${TURN}.z < -0.25, duration=30)`,
  `timeout(${PUSH}.x > 2, ${PUSH}.x < 0, duration=10)`,
  `any_order(${TURN}.x > 0.027, ${TURN}.y > 0.027, reset_time=1)`,
  `set_value('w', msg.orientation.w) and get_value('w') < -0.5 and ${PUSH}.z > 10.05`,
];

/** Times `sightline check` with ten rules, from launch to exit. The build must be up to date. */
async function measureRules(name: "signals" | "signals10") {
  const command = [CLI, "check", await workload(name), "--json"];
  const rules = RULES.flatMap((rule) => ["--rule", rule]);
  const started = performance.now();
  const child = spawn(process.execPath, ["--import", PRINT_PEAK_KILOBYTES, ...command, ...rules]);
  const [, errors] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  const seconds = (performance.now() - started) / 1000;
  if (child.exitCode !== HAD_HITS || Number.isNaN(Number(errors))) throw new Error(errors);
  return { seconds, peakMegabytes: Number(errors) / 1024 };
}

export const rules: Benchmark = async () => {
  const short = await measureRules("signals");
  const long = await measureRules("signals10");
  return [
    timeFigure("ten rules over signals", short.seconds, 0.5),
    memoryFigure(short.peakMegabytes),
    { ...memoryFigure(long.peakMegabytes), name: "peak memory, ten times the data" },
  ];
};
