import { viewOf } from "../../../../engine/util/bytes";
import { colorMapStops, paintValues, rampOf, rangeOf } from "../colors";
import type { DepthStyle } from "./depth-style";

export interface RawImage {
  readonly width: number;
  readonly height: number;
  readonly encoding: string;
  /** Bytes from one row to the next; 0 for rows without padding. */
  readonly step: number;
  readonly isBigEndian: boolean;
  readonly data: Uint8Array;
}

export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  /** What was measured, in an image of one channel. */
  readonly values?: Float32Array;
}

/** Writes the RGB of the pixel at (x, y) to `out[at]`. */
type Shader = (x: number, y: number, out: Uint8ClampedArray, at: number) => void;

interface Format {
  readonly bytes: number;
  /** How many rows of `step` bytes there are for each of the image's. */
  readonly rows?: number;
  readonly shader?: (image: RawImage) => Shader;
  readonly value?: (view: DataView, at: number, isLittle: boolean) => number;
}

const MOST_PIXELS = 1 << 27;

function channels(bytes: number, [red, green, blue]: [number, number, number]): Format {
  const shader =
    ({ data, step }: RawImage): Shader =>
    (x, y, out, at) => {
      const from = y * step + x * bytes;
      out[at] = data[from + red]!;
      out[at + 1] = data[from + green]!;
      out[at + 2] = data[from + blue]!;
      if (bytes === 4) out[at + 3] = data[from + 3]!;
    };
  return { bytes, shader };
}

/** BT.601 with studio levels, as cameras send it and OpenCV reads it. */
function writeYuv(luma: number, u: number, v: number, out: Uint8ClampedArray, at: number): void {
  const light = 1.164 * (luma - 16);
  out[at] = light + 1.596 * (v - 128);
  out[at + 1] = light - 0.392 * (u - 128) - 0.813 * (v - 128);
  out[at + 2] = light + 2.017 * (u - 128);
}

function yuv422(luma: number, u: number): Format {
  const shader =
    ({ data, step }: RawImage): Shader =>
    (x, y, out, at) => {
      const pair = y * step + (x >> 1) * 4;
      writeYuv(data[y * step + x * 2 + luma]!, data[pair + u]!, data[pair + u + 2] ?? 128, out, at);
    };
  return { bytes: 2, shader };
}

const nv12 =
  ({ data, step, height }: RawImage): Shader =>
  (x, y, out, at) => {
    const pair = (height + (y >> 1)) * step + (x & ~1);
    writeYuv(data[y * step + x]!, data[pair]!, data[pair + 1] ?? 128, out, at);
  };

/** Bilinear. Mirroring at the edges keeps the pattern in step. */
function bayer(redX: number, redY: number): Format {
  const shader =
    ({ data, step, width, height }: RawImage): Shader =>
    (x, y, out, at) => {
      const left = Math.abs(x - 1);
      const right = x + 1 < width ? x + 1 : left;
      const row = y * step;
      const above = Math.abs(y - 1) * step;
      const below = y + 1 < height ? row + step : above;
      const across = (data[row + left]! + data[row + right]!) / 2;
      const upright = (data[above + x]! + data[below + x]!) / 2;
      const isRedRow = (y & 1) === redY;
      const isGreen = isRedRow !== ((x & 1) === redX);
      const diagonal =
        (data[above + left]! + data[above + right]! + data[below + left]! + data[below + right]!) /
        4;
      out[at + (isRedRow ? 0 : 2)] = isGreen ? across : data[row + x]!;
      out[at + 1] = isGreen ? data[row + x]! : (across + upright) / 2;
      out[at + (isRedRow ? 2 : 0)] = isGreen ? upright : diagonal;
    };
  return { bytes: 1, shader };
}

const BYTE: Format = { bytes: 1, value: (view, at) => view.getUint8(at) };
const WORD: Format = { bytes: 2, value: (view, at, isLittle) => view.getUint16(at, isLittle) };

const FORMATS = new Map<string, Format>(
  Object.entries({
    mono8: BYTE,
    "8uc1": BYTE,
    mono16: WORD,
    "16uc1": WORD,
    "32fc1": { bytes: 4, value: (view, at, isLittle) => view.getFloat32(at, isLittle) },
    rgb8: channels(3, [0, 1, 2]),
    rgba8: channels(4, [0, 1, 2]),
    bgr8: channels(3, [2, 1, 0]),
    "8uc3": channels(3, [2, 1, 0]),
    bgra8: channels(4, [2, 1, 0]),
    bayer_rggb8: bayer(0, 0),
    bayer_grbg8: bayer(1, 0),
    bayer_gbrg8: bayer(0, 1),
    bayer_bggr8: bayer(1, 1),
    uyvy: yuv422(1, 0),
    yuv422: yuv422(1, 0),
    yuyv: yuv422(0, 1),
    yuv422_yuy2: yuv422(0, 1),
    nv12: { bytes: 1, rows: 1.5, shader: nv12 },
  } satisfies Record<string, Format>),
);

export function decodeRaw(image: RawImage, style: DepthStyle): Raster {
  const { width, height, encoding, data, isBigEndian } = image;
  const format = FORMATS.get(encoding.toLowerCase());
  if (!format) throw new Error(`The encoding "${encoding}" is not supported`);
  if (!(width > 0 && height > 0 && width * height <= MOST_PIXELS))
    throw new Error(`An image of ${width} × ${height} cannot be shown`);
  const rowBytes = width * format.bytes;
  const step = image.step || rowBytes;
  if (step < rowBytes)
    throw new Error(`A step of ${step} bytes cannot hold ${width} ${encoding} pixels`);
  const needed = step * (Math.ceil(height * (format.rows ?? 1)) - 1) + rowBytes;
  if (data.length < needed)
    throw new Error(
      `A ${width} × ${height} ${encoding} image needs ${needed} bytes, but has ${data.length}`,
    );

  if (format.value) {
    const view = viewOf(data);
    const values = new Float32Array(width * height);
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++)
        values[at++] = format.value(view, y * step + x * format.bytes, !isBigEndian);
    }
    const kind = format === BYTE ? "bytes" : encoding === "mono16" ? "light" : "depth";
    return { width, height, values, pixels: paintMeasurements(values, kind, style) };
  }
  const shade = format.shader!({ ...image, step });
  const pixels = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++, at += 4) shade(x, y, pixels, at);
  return { width, height, pixels };
}

/** A depth of 0 means that nothing was measured, and so is left clear like NaN. */
export function paintMeasurements(
  values: Float32Array,
  kind: "bytes" | "light" | "depth",
  style: DepthStyle,
): Raster["pixels"] {
  const isMapped =
    style.colorMode === "colormap" || (style.colorMode === "auto" && kind === "depth");
  const read = (index: number) => (kind === "depth" ? values[index]! || NaN : values[index]!);
  const [low, high] = kind === "bytes" ? [0, 255] : [];
  const range = rangeOf(values.length, read, style.minValue ?? low, style.maxValue ?? high);
  return paintValues(
    values.length,
    read,
    range,
    rampOf(isMapped ? colorMapStops(style.colorMap) : style.gradient),
  );
}
