import {
  BoxGeometry,
  CylinderGeometry,
  ShaderMaterial,
  SphereGeometry,
  type BufferGeometry,
} from "three";

import type { Pose, Vector } from "../../../../engine/transforms/pose";
import { Instances } from "./instances";
import type { Solid } from "./primitives";

const SHAPES: Record<Solid["kind"], () => BufferGeometry> = {
  cube: () => new BoxGeometry(),
  sphere: () => new SphereGeometry(0.5, 20, 12),
  cylinder: () => new CylinderGeometry(0.5, 0.5, 1, 24).rotateX(Math.PI / 2),
};

const vertexShader = `
  attribute vec4 centreAndBottom, sizeAndTop, turn, tint;
  varying vec4 shade;
  vec3 turned(vec3 v) { return v + 2.0 * cross(turn.xyz, cross(turn.xyz, v) + turn.w * v); }
  void main() {
    float taper = mix(centreAndBottom.w, sizeAndTop.w, position.z + 0.5);
    vec3 size = sizeAndTop.xyz;
    vec3 point = centreAndBottom.xyz + turned(position * vec3(taper, taper, 1.0) * size);
    vec3 slope = vec3(0.0, 0.0, 0.5 * (centreAndBottom.w - sizeAndTop.w) * length(normal.xy));
    vec3 facing = normalize(turned((normal + slope) / max(abs(size), 1e-6)));
    float light = 0.6 + 0.28 * (normalMatrix * facing).z + 0.16 * dot(facing, vec3(0.3, 0.45, 0.84));
    shade = vec4(tint.rgb * light, tint.a);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(point, 1.0);
  }`;
const fragmentShader = "varying vec4 shade; void main() { gl_FragColor = shade; }";

export function solidInstances(kind: Solid["kind"], transparent: boolean): Instances {
  const material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    transparent,
    depthWrite: !transparent,
  });
  return new Instances(SHAPES[kind](), material, ["centreAndBottom", "sizeAndTop", "turn", "tint"]);
}

export function pushSolid(
  instances: Instances,
  { size, taper, color }: Solid,
  pose: Pose,
  origin: Vector,
): void {
  const { position, orientation } = pose;
  instances.push(
    position.x - origin.x,
    position.y - origin.y,
    position.z - origin.z,
    taper?.[0] ?? 1,
  );
  instances.push(size.x, size.y, size.z, taper?.[1] ?? 1);
  instances.push(orientation.x, orientation.y, orientation.z, orientation.w);
  instances.push(...color);
}
