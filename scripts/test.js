import { spawn } from "node:child_process";
import { once } from "node:events";

import { prepareCheckout, ROOT } from "./setup/checkout.js";
import { ensurePackages } from "./setup/system-packages.js";

/** @param {string[]} scripts Of npm, which run side by side. */
async function pass(...scripts) {
  const outcomes = await Promise.all(
    scripts.map(async (script) => {
      const child = spawn(`npm run ${script}`, { cwd: ROOT, stdio: "inherit", shell: true });
      await once(child, "exit");
      return child.exitCode === 0 ? [] : [script];
    }),
  );
  const failed = outcomes.flat();
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(", ")}`);
}

try {
  await prepareCheckout();
  ensurePackages(
    ["python3-rosbag", "python3-roslz4", "python3-std-msgs", "sqlite3", "zstd", "lz4"],
    "The tests compare with other readers and writers",
  );
  ensurePackages(["python3-rosmaster", "python3-rospy"], "Native ROS 1 is tested with ROS itself");
  ensurePackages(["parallel", "python3"], "The rules are tested with GNU parallel and Python");
  ensurePackages(["ffmpeg"], "The tests encode images and video");
  await pass("lint", "typecheck");
  await pass("test:unit");
  await pass("test:e2e");
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
