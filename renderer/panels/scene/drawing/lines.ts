import { DoubleSide, PlaneGeometry, ShaderMaterial, type Vector2 } from "three";

import { apply, type Pose, type Vector } from "../../../../engine/transforms/pose";
import { Instances } from "./instances";
import { forEachSegment, type Lines } from "./primitives";

// Each segment is a quad that faces the camera. A negative width is in pixels.
const vertexShader = `
  attribute vec4 startAndWidth, endAndRoundness, startTint, endTint;
  uniform vec2 viewport;
  varying vec4 tint;
  varying vec4 spot;
  varying float roundness;
  void main() {
    vec4 start = projectionMatrix * modelViewMatrix * vec4(startAndWidth.xyz, 1.0);
    vec4 end = projectionMatrix * modelViewMatrix * vec4(endAndRoundness.xyz, 1.0);
    float startDepth = start.z + start.w, endDepth = end.z + end.w;
    if (startDepth < 0.0 && endDepth > 0.0) start = mix(start, end, startDepth / (startDepth - endDepth));
    if (endDepth < 0.0 && startDepth > 0.0) end = mix(end, start, endDepth / (endDepth - startDepth));

    vec2 run = (end.xy / end.w - start.xy / start.w) * viewport / 2.0;
    float span = length(run);
    vec2 along = span > 1e-4 ? run / span : vec2(1.0, 0.0);
    bool isEnd = position.x > 0.0;
    vec4 clip = isEnd ? end : start;
    float width = startAndWidth.w;
    float pixels = width < 0.0 ? -width : width * abs(projectionMatrix[1][1]) * viewport.y / 2.0 / clip.w;
    float radius = max(pixels, 1.0) / 2.0;
    vec2 corner = position.xy * radius;
    clip.xy += (along * corner.x + vec2(-along.y, along.x) * corner.y) * 2.0 / viewport * clip.w;
    // Times w, which undoes the perspective in its interpolation.
    spot = vec4(corner.x + (isEnd ? span : 0.0), corner.y, span, radius) * clip.w;
    roundness = endAndRoundness.w;
    tint = isEnd ? endTint : startTint;
    gl_Position = clip;
  }`;
const fragmentShader = `
  varying vec4 tint;
  varying vec4 spot;
  varying float roundness;
  void main() {
    float beyond = max(-spot.x, spot.x - spot.z);
    bool isCut = !HAS_CAPS || length(vec2(beyond, spot.y)) > spot.w;
    if (roundness > 0.5 && beyond > 0.0 && isCut) discard;
    gl_FragColor = tint;
  }`;

export function lineInstances(viewport: Vector2, transparent: boolean): Instances {
  const uniforms = { viewport: { value: viewport } };
  const material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms,
    // Caps overlap at each joint, which would show through.
    defines: { HAS_CAPS: String(!transparent) },
    transparent,
    depthWrite: !transparent,
    side: DoubleSide,
    forceSinglePass: true,
  });
  return new Instances(new PlaneGeometry(2, 2), material, [
    "startAndWidth",
    "endAndRoundness",
    "startTint",
    "endTint",
  ]);
}

export function pushLines(instances: Instances, lines: Lines, pose: Pose, origin: Vector): void {
  const { colors, color, width, inPixels, joining } = lines;
  const points = lines.points.map((point) => apply(pose, point));
  const push = ({ x, y, z }: Vector, extra: number) =>
    instances.push(x - origin.x, y - origin.y, z - origin.z, extra);
  forEachSegment(lines, (from, to) => {
    push(points[from]!, inPixels ? -width : width);
    push(points[to]!, joining === "dots" ? 0 : 1);
    instances.push(...(colors?.[from] ?? color));
    instances.push(...(colors?.[to] ?? color));
  });
}
