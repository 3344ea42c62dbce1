import {
  CanvasTexture,
  DoubleSide,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  type Vector2,
} from "three";

import { cssColor } from "../colors";
import type { Part } from "./objects";
import type { Label } from "./primitives";

const LINE_PIXELS = 48;
const LARGEST_SIDE = 4096;
const FONT = "500 38px Inter, sans-serif";

const vertexShader = `
  uniform vec2 viewport;
  uniform bool billboard, inPixels;
  varying vec2 spot;
  void main() {
    spot = uv;
    vec4 centre = modelViewMatrix[3];
    float pixel = 2.0 * (projectionMatrix * centre).w / (abs(projectionMatrix[1][1]) * viewport.y);
    vec4 offset = vec4(position * (inPixels ? pixel : 1.0), 0.0);
    gl_Position = projectionMatrix * (centre + (billboard ? offset : modelViewMatrix * offset));
  }`;
const fragmentShader = `
  uniform sampler2D map;
  varying vec2 spot;
  void main() { gl_FragColor = texture2D(map, spot, -0.7); }`;

/** Text on a plate that contrasts with it, so that it reads against any scene. */
export function labelPart(
  { text, color, size, billboard, inPixels = false, isRaised }: Label,
  viewport: Vector2,
): Part {
  const lines = text.split("\n");
  const canvas = new OffscreenCanvas(1, 1);
  const pen = canvas.getContext("2d", { willReadFrequently: true })!;
  pen.font = FONT;
  const widest = lines.reduce((most, line) => Math.max(most, pen.measureText(line).width), 0);
  canvas.width = Math.min(LARGEST_SIDE, widest + LINE_PIXELS / 2);
  canvas.height = Math.min(LARGEST_SIDE, lines.length * LINE_PIXELS);
  const [red, green, blue, alpha] = color;
  const plate = 0.3 * red + 0.59 * green + 0.11 * blue > 0.3 ? 0.05 : 1;
  pen.fillStyle = cssColor([plate, plate, plate, text ? 0.65 * alpha : 0]);
  pen.roundRect(0, 0, canvas.width, canvas.height, LINE_PIXELS / 5);
  pen.fill();
  Object.assign(pen, {
    font: FONT,
    fillStyle: cssColor(color),
    textAlign: "center",
    textBaseline: "middle",
  });
  lines.forEach((line, index) =>
    pen.fillText(line, canvas.width / 2, (index + 0.53) * LINE_PIXELS),
  );

  const map = new CanvasTexture(canvas);
  const scale = size / LINE_PIXELS;
  const geometry = new PlaneGeometry(canvas.width * scale, canvas.height * scale).translate(
    0,
    isRaised ? size : 0,
    0,
  );
  const uniforms = {
    map: { value: map },
    viewport: { value: viewport },
    billboard: { value: billboard },
    inPixels: { value: inPixels },
  };
  const material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms,
    transparent: true,
    depthWrite: false,
    depthTest: !isRaised,
    side: DoubleSide,
    forceSinglePass: true,
  });
  const object = Object.assign(new Mesh(geometry, material), {
    frustumCulled: false,
    renderOrder: 1,
  });
  return { object, dispose: () => [map, geometry, material].forEach((each) => each.dispose()) };
}
