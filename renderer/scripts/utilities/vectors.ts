import type { Point, Rotation } from "./types";

type Vector3 = [number, number, number];

export function dot(left: number[], right: number[]): number {
  return left.reduce((sum, value, index) => sum + value * (right[index] ?? 0), 0);
}

export function cross([ax, ay, az]: Vector3, [bx, by, bz]: Vector3): Vector3 {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

export function scalarMultiply(vector: number[], scalar: number): number[] {
  return vector.map((value) => value * scalar);
}

/** The sum of vectors of one length. */
export function vectorAddition(vectors: number[][]): number[] {
  const length = vectors[0]?.length ?? 0;
  if (vectors.some((vector) => vector.length !== length)) {
    throw new Error("Only vectors of one length can be added");
  }
  return Array.from({ length }, (_, index) =>
    vectors.reduce((sum, vector) => sum + vector[index]!, 0),
  );
}

/** Turns a point about the origin by a unit quaternion. */
export function rotate({ w, ...axis }: Rotation, { x, y, z }: Point): Point {
  const once = cross([axis.x, axis.y, axis.z], [x, y, z]);
  const twice = cross([axis.x, axis.y, axis.z], once);
  return {
    x: x + 2 * (w * once[0] + twice[0]),
    y: y + 2 * (w * once[1] + twice[1]),
    z: z + 2 * (w * once[2] + twice[2]),
  };
}
