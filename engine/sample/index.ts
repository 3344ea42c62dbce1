import { McapWriter } from "@mcap/core";

import { cameraStreams } from "./camera";
import { DRIVE_SECONDS } from "./drive";
import { lidarStream } from "./lidar";
import { sceneStream } from "./markers";
import { navigationStreams } from "./navigation";
import { URDF } from "./robot";
import { rosType } from "./ros-type";
import { statusStreams } from "./status";
import { recordStreams, stream } from "./streams";

/** An indexed MCAP of a simulated robot's lap of a yard; the same bytes every time. */
export async function generateSample(): Promise<Uint8Array> {
  const streams = [
    stream("/robot_description", rosType("std_msgs/String"), [0], () => ({ data: URDF })),
    ...navigationStreams(),
    ...statusStreams(),
    sceneStream(),
    lidarStream(),
    ...cameraStreams(),
  ];
  const parts: Uint8Array[] = [];
  let size = 0;
  const writable = {
    position: () => BigInt(size),
    write(bytes: Uint8Array) {
      // The writer reuses its buffer.
      parts.push(bytes.slice());
      size += bytes.length;
      return Promise.resolve();
    },
  };
  await recordStreams(new McapWriter({ writable }), streams, DRIVE_SECONDS);

  const file = new Uint8Array(size);
  let offset = 0;
  for (const part of parts) {
    file.set(part, offset);
    offset += part.length;
  }
  return file;
}
