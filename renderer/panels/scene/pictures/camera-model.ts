// Pixel coordinates here are OpenCV's: the centre of the top left pixel is (0, 0).
import { get, headerOf, number, numbers, text } from "../messages/fields";

export type Pixel = readonly [x: number, y: number];

interface Intrinsics {
  readonly fx: number;
  readonly fy: number;
  readonly cx: number;
  readonly cy: number;
}

export interface Calibration {
  readonly frame: string;
  readonly width: number;
  readonly height: number;
  readonly isFisheye: boolean;
  readonly distortion: readonly number[];
  /** Of the raw image. */
  readonly camera: Intrinsics;
  /** Of the rectified image. `tx` is the stereo baseline times `-fx`. */
  readonly projection: Intrinsics & { readonly tx: number };
  /** Row-major, from the raw camera to the rectified one. */
  readonly rotation: readonly number[];
}

const FISHEYE_MODELS = ["equidistant", "kannala_brandt", "fisheye"];
const PINHOLE_MODELS = ["plumb_bob", "rational_polynomial", ""];
const NO_ROTATION = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export function readCalibration(message: unknown): Calibration {
  const matrix = (name: string) => numbers(message, get(message, name) ? name : name.toLowerCase());
  const [K, P, R, distortion] = [matrix("K"), matrix("P"), matrix("R"), matrix("D")];
  const [width, height, model] = [
    number(message, "width"),
    number(message, "height"),
    text(message, "distortion_model"),
  ];
  const fromK = K[0] && K[4] ? { fx: K[0], fy: K[4], cx: K[2]!, cy: K[5]!, tx: 0 } : undefined;
  const projection = P[0] && P[5] ? { fx: P[0], fy: P[5], cx: P[2]!, cy: P[6]!, tx: P[3]! } : fromK;
  if (!projection) throw new Error("The calibration has no focal length: K and P are zero");
  if (!(width > 0 && height > 0)) throw new Error("The calibration has no image size");
  const isFisheye = FISHEYE_MODELS.includes(model);
  if (!isFisheye && !PINHOLE_MODELS.includes(model) && distortion.some(Boolean)) {
    throw new Error(`The distortion model "${model}" is not supported`);
  }
  const rotation = R.length === 9 && R.some(Boolean) ? R : NO_ROTATION;
  return {
    frame: headerOf(message).frame,
    width,
    height,
    isFisheye,
    distortion,
    camera: fromK ?? projection,
    projection,
    rotation,
  };
}

/** Whether the raw image is the rectified one already. */
export function isIdeal({
  isFisheye,
  distortion,
  camera,
  projection,
  rotation,
}: Calibration): boolean {
  const isSameLens = (["fx", "fy", "cx", "cy"] as const).every(
    (key) => camera[key] === projection[key],
  );
  return (
    isSameLens &&
    !isFisheye &&
    !distortion.some(Boolean) &&
    rotation.every((value, at) => value === NO_ROTATION[at])
  );
}

/** Maps between the raw and the rectified image, which may be a scaled copy of the calibrated one. */
export class Lens {
  readonly #calibration: Calibration;
  readonly #scale: Pixel;
  /** Beyond this radius the model folds back on itself, and would show the centre again. */
  readonly #reach: number;

  constructor(calibration: Calibration, width: number, height: number) {
    this.#calibration = calibration;
    this.#scale = [calibration.width / width, calibration.height / height];
    let radius = 0.01;
    while (radius < 100 && this.#gain(radius * 1.01) * 1.01 > this.#gain(radius)) radius *= 1.01;
    this.#reach = radius;
  }

  /** `undefined` outside the valid field of view. */
  toRaw([u, v]: Pixel): Pixel | undefined {
    const { camera, projection, rotation: R, distortion, isFisheye } = this.#calibration;
    const [scaleX, scaleY] = this.#scale;
    const a = ((u + 0.5) * scaleX - 0.5 - projection.cx) / projection.fx;
    const b = ((v + 0.5) * scaleY - 0.5 - projection.cy) / projection.fy;
    const depth = R[2]! * a + R[5]! * b + R[8]!;
    const x = (R[0]! * a + R[3]! * b + R[6]!) / depth;
    const y = (R[1]! * a + R[4]! * b + R[7]!) / depth;
    const square = x * x + y * y;
    if (depth <= 0 || square > this.#reach ** 2) return undefined;
    const gain = this.#gain(Math.sqrt(square));
    const p1 = isFisheye ? 0 : (distortion[2] ?? 0);
    const p2 = isFisheye ? 0 : (distortion[3] ?? 0);
    const bentX = x * gain + 2 * p1 * x * y + p2 * (square + 2 * x * x);
    const bentY = y * gain + 2 * p2 * x * y + p1 * (square + 2 * y * y);
    return [
      (camera.fx * bentX + camera.cx + 0.5) / scaleX - 0.5,
      (camera.fy * bentY + camera.cy + 0.5) / scaleY - 0.5,
    ];
  }

  /** By Newton's method, from the centre. Gives the nearest valid pixel that it reaches. */
  toRectified([x, y]: Pixel): Pixel {
    const { cx, cy } = this.#calibration.projection;
    let best: Pixel = [cx / this.#scale[0], cy / this.#scale[1]];
    for (let guess = best, round = 0; round < 20; round++) {
      const [u, v] = guess;
      const [here, right, below] = [
        this.toRaw(guess),
        this.toRaw([u + 1, v]),
        this.toRaw([u, v + 1]),
      ];
      if (!here || !right || !below) break;
      best = guess;
      const [missX, missY] = [x - here[0], y - here[1]];
      if (Math.hypot(missX, missY) < 1e-3) break;
      const [a, b, c, d] = [
        right[0] - here[0],
        below[0] - here[0],
        right[1] - here[1],
        below[1] - here[1],
      ];
      guess = [
        u + (d * missX - b * missY) / (a * d - b * c),
        v + (a * missY - c * missX) / (a * d - b * c),
      ];
    }
    return best;
  }

  /** How much the lens stretches a radius on the plane z = 1. */
  #gain(radius: number): number {
    const { distortion, isFisheye } = this.#calibration;
    const k = (index: number) => distortion[index] ?? 0;
    if (isFisheye) {
      const angle = Math.atan(radius);
      const t = angle * angle;
      return radius === 0
        ? 1
        : (angle * (1 + t * (k(0) + t * (k(1) + t * (k(2) + t * k(3)))))) / radius;
    }
    const r = radius * radius;
    return (1 + r * (k(0) + r * (k(1) + r * k(4)))) / (1 + r * (k(5) + r * (k(6) + r * k(7))));
  }
}
