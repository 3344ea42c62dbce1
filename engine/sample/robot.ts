import { HALF_WHEELBASE } from "./drive";
import { vector } from "./geometry";

/** Where the sensors sit on `base_link`, whose origin is on the ground. */
export const MOUNTS = {
  lidar: vector(0, 0, 0.85),
  camera: vector(0.5, 0, 0.6),
  imu: vector(0, 0, 0),
};

const WHEEL_RADIUS = 0.17;
const HALF_TRACK = 0.36;

function visual(geometry: string, material: string, xyz: string, rpy = "0 0 0"): string {
  return `
    <visual>
      <origin xyz="${xyz}" rpy="${rpy}"/>
      <geometry><${geometry}/></geometry>
      <material name="${material}"/>
    </visual>`;
}

function mounted(name: keyof typeof MOUNTS, visuals: string): string {
  const { x, y, z } = MOUNTS[name];
  return `
  <link name="${name}">${visuals}
  </link>
  <joint name="${name}_mount" type="fixed">
    <parent link="base_link"/>
    <child link="${name}"/>
    <origin xyz="${x} ${y} ${z}"/>
  </joint>`;
}

const WHEEL = `cylinder radius="${WHEEL_RADIUS}" length="0.12"`;
const BODY = [
  visual('box size="0.96 0.58 0.3"', "yellow", "0 0 0.3"),
  visual('box size="0.8 0.5 0.2"', "white", "0.05 0 0.55"),
  visual('cylinder radius="0.03" length="0.16"', "black", "0 0 0.73"),
  ...[HALF_WHEELBASE, -HALF_WHEELBASE].flatMap((x) =>
    [HALF_TRACK, -HALF_TRACK].map((y) =>
      visual(WHEEL, "black", `${x} ${y} ${WHEEL_RADIUS}`, "1.5708 0 0"),
    ),
  ),
];
const SENSORS = [
  mounted("lidar", visual('cylinder radius="0.07" length="0.09"', "black", "0 0 0")),
  mounted("camera", visual('box size="0.05 0.16 0.05"', "black", "-0.025 0 0")),
];

export const URDF = `<?xml version="1.0"?>
<robot name="courier">
  <material name="yellow"><color rgba="0.96 0.72 0.15 1"/></material>
  <material name="white"><color rgba="0.92 0.93 0.95 1"/></material>
  <material name="black"><color rgba="0.14 0.15 0.17 1"/></material>
  <link name="base_link">${BODY.join("")}
  </link>${SENSORS.join("")}
</robot>
`;
