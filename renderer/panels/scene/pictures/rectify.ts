import { Lens, type Calibration } from "./camera-model";
import type { Raster } from "./raw";

/** Undistorts images of one size. Where each pixel comes from is worked out once. */
export class Rectifier {
  readonly lens: Lens;
  /** For each pixel, the top left of its four sources, or -1; and its place among them, of 256. */
  readonly #corners: Int32Array;
  readonly #shares: Uint16Array;

  constructor(calibration: Calibration, width: number, height: number) {
    this.lens = new Lens(calibration, width, height);
    this.#corners = new Int32Array(width * height).fill(-1);
    this.#shares = new Uint16Array(width * height * 2);
    for (let index = 0; index < width * height; index++) {
      const [x, y] = this.lens.toRaw([index % width, Math.floor(index / width)]) ?? [-1, -1];
      if (!(x >= -0.5 && y >= -0.5 && x <= width - 0.5 && y <= height - 0.5)) continue;
      const [left, top] = [clamp(Math.floor(x), width - 2), clamp(Math.floor(y), height - 2)];
      this.#corners[index] = top * width + left;
      this.#shares[index * 2] = clamp(Math.round((x - left) * 256), 256);
      this.#shares[index * 2 + 1] = clamp(Math.round((y - top) * 256), 256);
    }
  }

  apply({ pixels, width }: Raster): Uint8ClampedArray<ArrayBuffer> {
    const source = new Int32Array(pixels.buffer);
    const result = new Int32Array(source.length);
    const corners = this.#corners;
    const shares = this.#shares;
    for (let index = 0; index < result.length; index++) {
      const at = corners[index]!;
      if (at < 0) continue;
      const across = shares[index * 2]!;
      const upper = blend(source[at]!, source[at + 1]!, across);
      const lower = blend(source[at + width]!, source[at + width + 1]!, across);
      result[index] = blend(upper, lower, shares[index * 2 + 1]!);
    }
    return new Uint8ClampedArray(result.buffer);
  }
}

const clamp = (value: number, most: number) => Math.max(0, Math.min(most, value));

/** Mixes two RGBA words, two channels to a multiplication. */
function blend(from: number, to: number, share: number): number {
  const mask = 0x00ff00ff;
  const even = Math.imul(from & mask, 256 - share) + Math.imul(to & mask, share);
  const odd = Math.imul((from >>> 8) & mask, 256 - share) + Math.imul((to >>> 8) & mask, share);
  return ((even >>> 8) & mask) | (odd & ~mask);
}
