import { timeFigure, type Benchmark } from "./figure";
import { secondsToWhole } from "./plot";
import { workload } from "./workloads";

const sourceCode = `import { Input } from "./types.ts";
export const inputs = ["/imu"];
export const output = "/doubled";
export default (event: Input<"/imu">) => ({ z: 2 * event.message.linear_acceleration.z });`;

export const script: Benchmark = async () => {
  const setup = {
    open: await workload("signals"),
    panels: { "Plot!1": { paths: [{ value: "/doubled.z" }] } },
    layout: { userNodes: { doubling: { name: "Doubling", sourceCode } } },
  };
  return [timeFigure("launch to the whole series", await secondsToWhole(setup, 1_000_000, 1), 1)];
};
