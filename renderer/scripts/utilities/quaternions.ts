import type { Quaternion } from "./types";

export type { Quaternion };

/** In degrees. */
export type Euler = { roll: number; pitch: number; yaw: number };

const DEGREES = 180 / Math.PI;

/** Rotations about the fixed X, Y and Z axes, in that order. */
export function quaternionToEuler({ x, y, z, w }: Quaternion): Euler {
  return {
    roll: DEGREES * Math.atan2(2 * (w * x + y * z), 1 - 2 * (x * x + y * y)),
    pitch: DEGREES * Math.asin(Math.max(-1, Math.min(1, 2 * (w * y - z * x)))),
    yaw: DEGREES * Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)),
  };
}
