// Browsers cut 16-bit PNGs down to 8 bits, which would ruin depths.
import { decode } from "fast-png";

import { startsWith, viewOf } from "../../../../engine/util/bytes";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47];
/** `compressedDepth` begins with a format number and two float32 quantisation parameters. */
const HEADER_BYTES = 12;
const BIT_DEPTH_OFFSET = 24;

export interface Depths {
  readonly width: number;
  readonly height: number;
  readonly values: Float32Array;
}

/** `undefined` for an ordinary picture. */
export function decodeDepthPng(format: string, data: Uint8Array): Depths | undefined {
  const isPng = startsWith(data, SIGNATURE);
  const isGrey16 = isPng && data[BIT_DEPTH_OFFSET] === 16 && data[BIT_DEPTH_OFFSET + 1] === 0;
  if (!isGrey16 && !format.includes("compressedDepth")) return undefined;
  const png = isPng ? data : data.subarray(HEADER_BYTES);
  if (!startsWith(png, SIGNATURE))
    throw new Error(`Only PNG depth images are supported, not "${format}"`);
  const { width, height, channels, data: samples } = decode(png);
  if (channels !== 1) throw new Error("The depth image is not a grey PNG");
  const values = new Float32Array(samples);
  if (!isPng && format.startsWith("32FC1")) {
    const [scale, offset] = [viewOf(data).getFloat32(4, true), viewOf(data).getFloat32(8, true)];
    for (let at = 0; at < values.length; at++)
      values[at] = values[at] ? scale / (values[at]! - offset) : NaN;
  }
  return { width, height, values };
}
