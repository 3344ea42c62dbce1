import {
  DataTexture,
  DoubleSide,
  LinearFilter,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  Texture,
} from "three";

import type { Part } from "./objects";
import type { Sheet } from "./primitives";

const vertexShader = `
  varying vec2 spot;
  void main() {
    spot = uv;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;
const fragmentShader = `
  uniform sampler2D map;
  varying vec2 spot;
  void main() { gl_FragColor = texture2D(map, spot); }`;

export function sheetPart({ image, size }: Sheet): Part {
  const isCells = "data" in image;
  const map = isCells
    ? new DataTexture(new Uint8Array(image.data.buffer), image.width, image.height)
    : new Texture(image);
  Object.assign(map, {
    flipY: false,
    generateMipmaps: false,
    minFilter: LinearFilter,
    needsUpdate: true,
  });
  const geometry = new PlaneGeometry(size.x, size.y).translate(size.x / 2, size.y / 2, 0);
  const material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms: { map: { value: map } },
    side: DoubleSide,
    forceSinglePass: true,
    // Maps lie in one plane with each other and with what is drawn on them.
    transparent: isCells,
    depthWrite: !isCells,
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 4,
  });
  const object = Object.assign(new Mesh(geometry, material), { renderOrder: -1 });
  return { object, dispose: () => [map, geometry, material].forEach((each) => each.dispose()) };
}
