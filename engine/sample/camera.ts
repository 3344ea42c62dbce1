import { poseAt } from "./drive";
import { axesOf, toParent, vector } from "./geometry";
import { encodePng } from "./png";
import { RayCaster } from "./ray-caster";
import { MOUNTS } from "./robot";
import { rosType } from "./ros-type";
import { MATERIAL_LIST } from "./scene";
import { headerAt, stream, type Stream } from "./streams";

const WIDTH = 288;
const HEIGHT = 162;
const FOCAL_LENGTH = 170;
const [CENTER_X, CENTER_Y] = [(WIDTH - 1) / 2, (HEIGHT - 1) / 2];
const RATE = 5;
const SUN = vector(-0.35, -0.55, 0.76);

/** The palette has this many shades of each material, and then as many of the sky. */
const SHADES = 16;
const SKY = MATERIAL_LIST.length * SHADES;
const LEVELS = Array.from({ length: SHADES }, (_, shade) => shade / (SHADES - 1));
const PALETTE = Uint8Array.from([
  ...MATERIAL_LIST.flatMap(({ color }) =>
    LEVELS.flatMap((light) => color.map((channel) => channel * (0.45 + 0.55 * light))),
  ),
  ...LEVELS.flatMap((height) => [212 - 95 * height, 228 - 58 * height, 242 - 10 * height]),
]);

export function cameraStreams(): Stream[] {
  return [
    stream("/camera/camera_info", rosType("sensor_msgs/CameraInfo"), RATE, (time) => ({
      header: headerAt(time, "camera_optical"),
      width: WIDTH,
      height: HEIGHT,
      distortion_model: "plumb_bob",
      d: [0, 0, 0, 0, 0],
      k: [FOCAL_LENGTH, 0, CENTER_X, 0, FOCAL_LENGTH, CENTER_Y, 0, 0, 1],
      r: [1, 0, 0, 0, 1, 0, 0, 0, 1],
      p: [FOCAL_LENGTH, 0, CENTER_X, 0, 0, FOCAL_LENGTH, CENTER_Y, 0, 0, 0, 1, 0],
    })),
    stream("/camera/image", rosType("sensor_msgs/CompressedImage"), RATE, (time) => ({
      header: headerAt(time, "camera_optical"),
      format: "png",
      data: encodePng(render(time), WIDTH, PALETTE),
    })),
  ];
}

function render(time: number): Uint8Array {
  const pose = poseAt(time);
  const [forward, left, up] = axesOf(pose);
  const ray = new RayCaster(toParent(pose, MOUNTS.camera), time);
  const pixels = new Uint8Array(WIDTH * HEIGHT);
  for (let row = 0; row < HEIGHT; row++) {
    const upward = (CENTER_Y - row) / FOCAL_LENGTH;
    for (let column = 0; column < WIDTH; column++) {
      const leftward = (CENTER_X - column) / FOCAL_LENGTH;
      const scale = 1 / Math.sqrt(1 + leftward * leftward + upward * upward);
      const x = (forward.x + leftward * left.x + upward * up.x) * scale;
      const y = (forward.y + leftward * left.y + upward * up.y) * scale;
      const z = (forward.z + upward * up.z) * scale;
      ray.cast(x, y, z);
      const sunward = ray.normalX * SUN.x + ray.normalY * SUN.y + ray.normalZ * SUN.z;
      pixels[row * WIDTH + column] =
        ray.distance === Infinity
          ? SKY + shadeOf(2 * z)
          : ray.material.index * SHADES + shadeOf((1 + sunward) / 2);
    }
  }
  return pixels;
}

function shadeOf(level: number): number {
  return Math.min(SHADES - 1, Math.floor(level * SHADES));
}
