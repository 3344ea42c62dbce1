import { toOwn, vector, type Pose, type Vector } from "./geometry";

export const DRIVE_SECONDS = 50;
/** An ellipse around the map's origin, driven anticlockwise from its southern point. */
export const ROAD = { radiusX: 16, radiusY: 10, halfWidth: 1.8 };
/** Lies across the road at its eastern point. */
export const BUMP = { height: 0.08, halfLength: 0.3 };
export const HALF_WHEELBASE = 0.35;

/** When each change of speed begins. */
export const MOMENTS = { depart: 2, brake: 20, resume: 27, arrive: 46 };
export const RAMP_SECONDS = 2;

const GRAVITY = 9.80665;
const STEP = 1e-3;

/** The pose of `base_link` in `map`. */
export function poseAt(time: number): Pose {
  const angle = 2 * Math.PI * (progressAt(time) / progressAt(DRIVE_SECONDS));
  const x = ROAD.radiusX * Math.sin(angle);
  const y = -ROAD.radiusY * Math.cos(angle);
  const yaw = Math.atan2(ROAD.radiusY * Math.sin(angle), ROAD.radiusX * Math.cos(angle));
  const front = roadHeight(x, y + HALF_WHEELBASE * Math.sin(yaw));
  const rear = roadHeight(x, y - HALF_WHEELBASE * Math.sin(yaw));
  return { x, y, z: (front + rear) / 2, yaw, pitch: Math.atan2(rear - front, 2 * HALF_WHEELBASE) };
}

/** In the robot's own frame. */
export interface Motion {
  readonly velocity: Vector;
  readonly turnRate: Vector;
  /** What an accelerometer reads, so with gravity. */
  readonly acceleration: Vector;
}

/** Differentiates the path, so that every sensor agrees with it. */
export function motionAt(time: number): Motion {
  const [before, now, after] = [poseAt(time - STEP), poseAt(time), poseAt(time + STEP)];
  const rate = (key: keyof Pose) => (after[key] - before[key]) / (2 * STEP);
  const change = (key: keyof Pose) => (after[key] - 2 * now[key] + before[key]) / STEP ** 2;
  // The sine undoes the wrap of yaw at half a turn.
  const yawRate = Math.sin(after.yaw - before.yaw) / (2 * STEP);
  return {
    velocity: toOwn(now, vector(rate("x"), rate("y"), rate("z"))),
    turnRate: { ...toOwn(now, vector(0, 0, yawRate)), y: rate("pitch") },
    acceleration: toOwn(now, vector(change("x"), change("y"), change("z") + GRAVITY)),
  };
}

/** In seconds at full pace. */
export function progressAt(time: number): number {
  const { depart, brake, resume, arrive } = MOMENTS;
  return ramp(time - depart) - ramp(time - brake) + ramp(time - resume) - ramp(time - arrive);
}

/** The integral of a pace that rises smoothly from 0 to 1. */
function ramp(elapsed: number): number {
  if (elapsed >= RAMP_SECONDS) return elapsed - RAMP_SECONDS / 2;
  const fraction = Math.max(0, elapsed) / RAMP_SECONDS;
  return RAMP_SECONDS * (fraction ** 3 - fraction ** 4 / 2);
}

function roadHeight(x: number, y: number): number {
  if (x < 0 || Math.abs(y) > BUMP.halfLength) return 0;
  return BUMP.height * Math.cos((Math.PI / 2) * (y / BUMP.halfLength)) ** 2;
}
