export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A position, then a turn about z, then one about the new y (nose down is positive). */
export interface Pose extends Vector {
  readonly yaw: number;
  readonly pitch: number;
}

export const vector = (x: number, y: number, z: number): Vector => ({ x, y, z });

/** A pose's forward, left and up directions in its parent frame. */
export function axesOf({ yaw, pitch }: Pose): [Vector, Vector, Vector] {
  const [cosYaw, sinYaw] = [Math.cos(yaw), Math.sin(yaw)];
  const [cosPitch, sinPitch] = [Math.cos(pitch), Math.sin(pitch)];
  return [
    vector(cosYaw * cosPitch, sinYaw * cosPitch, -sinPitch),
    vector(-sinYaw, cosYaw, 0),
    vector(cosYaw * sinPitch, sinYaw * sinPitch, cosPitch),
  ];
}

/** Where a point of the pose's own frame lies in its parent frame. */
export function toParent(pose: Pose, { x, y, z }: Vector): Vector {
  const [forward, left, up] = axesOf(pose);
  const along = (axis: keyof Vector) =>
    pose[axis] + x * forward[axis] + y * left[axis] + z * up[axis];
  return vector(along("x"), along("y"), along("z"));
}

/** A direction of the parent frame, as the pose's own frame sees it. */
export function toOwn(pose: Pose, { x, y, z }: Vector): Vector {
  const [forward, left, up] = axesOf(pose).map((axis) => axis.x * x + axis.y * y + axis.z * z);
  return vector(forward!, left!, up!);
}

export function quaternionOf({ yaw, pitch }: Pick<Pose, "yaw" | "pitch">): Vector & { w: number } {
  const [cosYaw, sinYaw] = [Math.cos(yaw / 2), Math.sin(yaw / 2)];
  const [cosPitch, sinPitch] = [Math.cos(pitch / 2), Math.sin(pitch / 2)];
  return {
    x: -sinYaw * sinPitch,
    y: cosYaw * sinPitch,
    z: sinYaw * cosPitch,
    w: cosYaw * cosPitch,
  };
}
