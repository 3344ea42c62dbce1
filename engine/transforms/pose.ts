export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Rotation extends Vector {
  readonly w: number;
}

/** A rigid transform, in float64. The orientation is a unit quaternion. */
export interface Pose {
  readonly position: Vector;
  readonly orientation: Rotation;
}

export const vector = (x: number, y: number, z: number): Vector => ({ x, y, z });
export const ZERO = vector(0, 0, 0);
export const IDENTITY: Pose = { position: ZERO, orientation: { x: 0, y: 0, z: 0, w: 1 } };
export const poseAt = (position: Vector, orientation = IDENTITY.orientation): Pose => ({
  position,
  orientation,
});
export const minus = (a: Vector, b: Vector) => vector(a.x - b.x, a.y - b.y, a.z - b.z);
export const scaled = ({ x, y, z }: Vector, by: number) => vector(x * by, y * by, z * by);
export const lengthOf = ({ x, y, z }: Vector) => Math.hypot(x, y, z);

/** An all-zero quaternion, which is what an unset one looks like, counts as no rotation. */
export function normalized({ x, y, z, w }: Rotation): Rotation {
  const length = Math.sqrt(x * x + y * y + z * z + w * w);
  return length > 0
    ? { x: x / length, y: y / length, z: z / length, w: w / length }
    : IDENTITY.orientation;
}

export function aboutAxis(axis: Vector, angle: number): Rotation {
  return normalized({
    ...scaled(axis, Math.sin(angle / 2) / lengthOf(axis)),
    w: Math.cos(angle / 2),
  });
}

/** About the fixed axes x, y and z in that order, as ROS has it. */
export function fromRollPitchYaw({ x, y, z }: Vector): Rotation {
  const tilt = multiply(aboutAxis(vector(0, 1, 0), y), aboutAxis(vector(1, 0, 0), x));
  return multiply(aboutAxis(vector(0, 0, 1), z), tilt);
}

/** The shortest turn that takes the x axis to a direction. */
export function pointing(direction: Vector): Rotation {
  const { x, y, z } = scaled(direction, 1 / lengthOf(direction));
  return x < -0.999999 ? { x: 0, y: 0, z: 1, w: 0 } : normalized({ x: 0, y: -z, z: y, w: 1 + x });
}

function multiply(a: Rotation, b: Rotation): Rotation {
  return {
    x: a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
    y: a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
    z: a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
    w: a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
  };
}

export function apply({ position, orientation: q }: Pose, { x, y, z }: Vector): Vector {
  const tx = 2 * (q.y * z - q.z * y);
  const ty = 2 * (q.z * x - q.x * z);
  const tz = 2 * (q.x * y - q.y * x);
  return {
    x: position.x + (x + q.w * tx + q.y * tz - q.z * ty),
    y: position.y + (y + q.w * ty + q.z * tx - q.x * tz),
    z: position.z + (z + q.w * tz + q.x * ty - q.y * tx),
  };
}

export function compose(outer: Pose, inner: Pose): Pose {
  return poseAt(apply(outer, inner.position), multiply(outer.orientation, inner.orientation));
}

export function invert({ position, orientation }: Pose): Pose {
  const back = { ...scaled(orientation, -1), w: orientation.w };
  return poseAt(apply(poseAt(ZERO, back), scaled(position, -1)), back);
}

export function interpolate(from: Pose, to: Pose, share: number): Pose {
  const [a, b] = [from.orientation, to.orientation];
  const dot = a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
  const angle = Math.acos(Math.min(1, Math.abs(dot)));
  const weight = (part: number) => (angle < 1e-6 ? part : Math.sin(part * angle));
  const [ofA, ofB] = [weight(1 - share), weight(share) * (dot < 0 ? -1 : 1)];
  const turn = (axis: keyof Rotation) => a[axis] * ofA + b[axis] * ofB;
  const move = (axis: keyof Vector) =>
    from.position[axis] + (to.position[axis] - from.position[axis]) * share;
  return poseAt(
    vector(move("x"), move("y"), move("z")),
    normalized({ x: turn("x"), y: turn("y"), z: turn("z"), w: turn("w") }),
  );
}

export function samePose(a: Pose | undefined, b: Pose | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  const near = (u: Vector, v: Vector) =>
    Math.abs(u.x - v.x) + Math.abs(u.y - v.y) + Math.abs(u.z - v.z) < 1e-9;
  return near(a.position, b.position) && near(a.orientation, b.orientation);
}
