import { BufferAttribute, BufferGeometry, DoubleSide, Group, Mesh, ShaderMaterial } from "three";

import { ZERO } from "../../../../engine/transforms/pose";
import type { Part } from "./objects";
import type { Triangles } from "./primitives";

const vertexShader = `
  attribute vec4 tint;
  varying vec4 shade;
  void main() {
    shade = vec4(tint.rgb * (0.75 + 0.25 * abs((normalMatrix * normal).z)), tint.a);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;
const fragmentShader = "varying vec4 shade; void main() { gl_FragColor = shade; }";

export function trianglesPart({ points, colors, color }: Triangles): Part {
  const count = points.length - (points.length % 3);
  // Relative to the first corner, which keeps large coordinates out of float32.
  const origin = points[0] ?? ZERO;
  const positions = new BufferAttribute(new Float32Array(count * 3), 3);
  const tints = new BufferAttribute(new Float32Array(count * 4), 4);
  for (let index = 0; index < count; index++) {
    const { x, y, z } = points[index]!;
    positions.setXYZ(index, x - origin.x, y - origin.y, z - origin.z);
    tints.set(colors?.[index] ?? color, index * 4);
  }
  const geometry = new BufferGeometry()
    .setAttribute("position", positions)
    .setAttribute("tint", tints);
  geometry.computeVertexNormals();
  const transparent = (colors ?? [color]).some((each) => each[3] < 1);
  const material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    transparent,
    depthWrite: !transparent,
    side: DoubleSide,
    forceSinglePass: true,
  });
  const mesh = new Mesh(geometry, material);
  mesh.position.copy(origin);
  return {
    object: new Group().add(mesh),
    dispose: () => [geometry, material].forEach((each) => each.dispose()),
  };
}
