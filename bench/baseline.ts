import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

import { workload } from "./workloads";

const SCRIPT = fileURLToPath(new URL("baseline-process.js", import.meta.url));

/** Baseline B: the seconds that a fresh Node takes to decode `signals` with the stock libraries. */
export async function measureBaseline(): Promise<number> {
  const path = await workload("signals");
  const { stdout } = await promisify(execFile)(process.execPath, [SCRIPT, path]);
  return Number(stdout);
}
