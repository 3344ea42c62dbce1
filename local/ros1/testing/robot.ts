import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Debian's rosmaster and rospy, which ROS_IP keeps on loopback. */
export async function startRosRobot() {
  const home = mkdtempSync(join(tmpdir(), "sightline-ros-"));
  const child = spawn("/usr/bin/python3", [fileURLToPath(new URL("robot.py", import.meta.url))], {
    env: { PATH: process.env.PATH, ROS_IP: "127.0.0.1", ROS_HOME: home },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const [uri] = await Promise.race([once(child.stdout, "data"), exited]);
  return {
    address: `ros1://${new URL(String(uri).trim()).host}`,
    async stop() {
      child.kill("SIGKILL");
      await exited;
      rmSync(home, { recursive: true, force: true });
    },
  };
}
