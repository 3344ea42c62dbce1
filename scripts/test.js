import { prepareCheckout, ROOT } from "./setup/checkout.js";
import { run } from "./setup/run.js";
import { ensurePackages } from "./setup/system-packages.js";

try {
  await prepareCheckout();
  ensurePackages(
    ["python3-rosbag", "python3-roslz4", "python3-std-msgs", "sqlite3", "zstd", "lz4"],
    "The tests compare with other readers and writers",
  );
  ensurePackages(["python3-rosmaster", "python3-rospy"], "Native ROS 1 is tested with ROS itself");
  ensurePackages(["parallel", "python3"], "The rules are tested with GNU parallel and Python");
  ensurePackages(["ffmpeg"], "The tests encode images and video");
  for (const script of ["lint", "typecheck", "test:unit", "test:e2e"]) {
    run("npm", ["run", script], { cwd: ROOT, stdio: "inherit" });
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
