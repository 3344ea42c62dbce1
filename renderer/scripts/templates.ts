export interface Template {
  readonly name: string;
  readonly description: string;
  readonly sourceCode: string;
}

export const SKELETON = `import { Input } from "./types.ts";

export const inputs = ["/imu"];
export const output = "/script/output";

// The fields of what this returns can be plotted. Return undefined to publish nothing.
export default function script(event: Input<"/imu">) {
  return { seconds: event.receiveTime.sec };
}
`;

/** All of them run on the sample recording. */
export const TEMPLATES: readonly Template[] = [
  {
    name: "Magnitude",
    description: "A number to plot, scaled by the variable $gain",
    sourceCode: `import { Input } from "./types.ts";

export const inputs = ["/imu"];
export const output = "/script/magnitude";

export default function script(event: Input<"/imu">, variables: { gain?: number }) {
  const { x, y, z } = event.message.linear_acceleration;
  return { acceleration: Math.hypot(x, y, z) * (variables.gain ?? 1) };
}
`,
  },
  {
    name: "Markers",
    description: "A ROS marker array for the 3D panel",
    sourceCode: `import { buildRosMarker, MarkerTypes } from "./markers.ts";
import { Input } from "./types.ts";

export const inputs = ["/odom"];
export const output = "/script/markers";

export default function script({ message }: Input<"/odom">) {
  const { position } = message.pose.pose;
  const speed = buildRosMarker({
    header: { ...message.header, seq: 0 },
    type: MarkerTypes.TEXT_VIEW_FACING,
    text: \`\${message.twist.twist.linear.x.toFixed(1)} m/s\`,
    pose: { ...message.pose.pose, position: { ...position, z: position.z + 2 } },
    scale: { x: 1, y: 1, z: 0.5 },
    color: { r: 1, g: 1, b: 1, a: 1 },
  });
  return { markers: [speed] };
}
`,
  },
  {
    name: "GPS to LocationFix",
    description: "Any position message, for the Map panel",
    sourceCode: `import { LocationFix, PositionCovarianceType } from "@foxglove/schemas";
import { Input } from "./types.ts";

export const inputs = ["/gps/fix"];
export const output = "/script/location";

export default function script({ receiveTime, message }: Input<"/gps/fix">): LocationFix {
  return {
    timestamp: receiveTime,
    frame_id: message.header.frame_id,
    latitude: message.latitude,
    longitude: message.longitude,
    altitude: message.altitude,
    position_covariance: Array.from(message.position_covariance),
    position_covariance_type: PositionCovarianceType.APPROXIMATED,
  };
}
`,
  },
  {
    name: "Join two topics",
    description: "Keeps the latest of one topic, and compares the other with it",
    sourceCode: `import { Input } from "./types.ts";

export const inputs = ["/imu", "/odom"];
export const output = "/script/yaw_rate_error";

let measured: number | undefined;

export default function script(event: Input<"/imu" | "/odom">) {
  if (event.topic === "/imu") {
    measured = event.message.angular_velocity.z;
    return undefined;
  }
  if (measured === undefined) return undefined;
  return { error: event.message.twist.twist.angular.z - measured };
}
`,
  },
];
