// How far along a ray a primitive is hit; Infinity for a miss.
import { Box3, Ray, Sphere, Vector3 } from "three";

import { apply, invert, type Pose } from "../../../../engine/transforms/pose";
import type { Probe } from "../layer";
import { forEachSegment, type Lines, type Solid } from "./primitives";

const UNIT_BOX = new Box3(new Vector3(-0.5, -0.5, -0.5), new Vector3(0.5, 0.5, 0.5));
const UNIT_BALL = new Sphere(new Vector3(), 0.5);

/** A cylinder counts as its bounding box. */
export function hitSolid({ kind, size }: Solid, pose: Pose, ray: Ray): number {
  const inward = invert(pose);
  const extent = new Vector3().copy(size).clampScalar(1e-6, Infinity);
  const local = (distance: number) =>
    new Vector3().copy(apply(inward, ray.at(distance, new Vector3()))).divide(extent);
  const origin = local(0);
  const step = local(1).sub(origin);
  const unitRay = new Ray(origin, step.clone().normalize());
  const hit =
    kind === "sphere"
      ? unitRay.intersectSphere(UNIT_BALL, new Vector3())
      : unitRay.intersectBox(UNIT_BOX, new Vector3());
  return hit ? hit.distanceTo(origin) / step.length() : Infinity;
}

export function hitLines(lines: Lines, pose: Pose, { caster: { ray }, slackAt }: Probe): number {
  const points = lines.points.map((point) => new Vector3().copy(apply(pose, point)));
  const onRay = new Vector3();
  let nearest = Infinity;
  forEachSegment(lines, (from, to) => {
    const miss = Math.sqrt(Math.abs(ray.distanceSqToSegment(points[from]!, points[to]!, onRay)));
    const distance = onRay.distanceTo(ray.origin);
    if (miss < slackAt(distance) + (lines.inPixels ? 0 : lines.width / 2))
      nearest = Math.min(nearest, distance);
  });
  return nearest;
}
