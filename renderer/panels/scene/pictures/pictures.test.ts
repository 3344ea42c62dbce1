import { execFileSync } from "node:child_process";

import { describe, expect, test } from "vitest";

import { readStyle } from "../style";
import { Lens, readCalibration } from "./camera-model";
import { decodeDepthPng } from "./depth-png";
import { DEPTH_STYLE } from "./depth-style";
import { decodeRaw } from "./raw";

const decode = (encoding, width, height, data, rest = {}, style = {}) =>
  decodeRaw(
    { encoding, width, height, step: 0, isBigEndian: false, data: Uint8Array.from(data), ...rest },
    readStyle(DEPTH_STYLE, style),
  );
const convert = (input, from, size, ...args) =>
  execFileSync(
    "ffmpeg",
    ["-v", "error", "-f", "rawvideo", "-pix_fmt", from, "-s", size, "-i", "-", ...args, "-"],
    { input },
  );

describe("raw images", () => {
  test.each([
    ["rgb8", [1, 2, 3], [1, 2, 3, 255]],
    ["bgr8", [1, 2, 3], [3, 2, 1, 255]],
    ["8UC3", [1, 2, 3], [3, 2, 1, 255]],
    ["rgba8", [1, 2, 3, 4], [1, 2, 3, 4]],
    ["bgra8", [1, 2, 3, 4], [3, 2, 1, 4]],
    ["mono8", [77], [77, 77, 77, 255]],
    ["8UC1", [77], [77, 77, 77, 255]],
  ])("%s, in the second of two padded rows", (encoding, pixel, expected) => {
    const { pixels } = decode(encoding, 1, 2, [...Array(7).fill(9), ...pixel], { step: 7 });
    expect([...pixels.subarray(4)]).toEqual(expected);
  });

  test.each([
    ["uyvy", "uyvy422"],
    ["yuv422", "uyvy422"],
    ["yuyv", "yuyv422"],
    ["yuv422_yuy2", "yuyv422"],
    ["nv12", "nv12"],
  ])("%s is read as ffmpeg wrote it", (encoding, format) => {
    const colorOf = (at) => (at % 16 < 8 === at < 128 ? [200, 60, 30] : [20, 120, 220]);
    const rgb = Uint8Array.from(Array.from({ length: 256 }, (_, at) => colorOf(at)).flat());
    const { pixels } = decode(
      encoding,
      16,
      16,
      convert(rgb, "rgb24", "16x16", "-pix_fmt", format, "-f", "rawvideo"),
    );
    for (const at of [17, 30, 225, 238])
      colorOf(at).forEach((value, channel) =>
        expect(Math.abs(pixels[at * 4 + channel] - value)).toBeLessThan(4),
      );
  });

  test.each(["rggb", "bggr", "gbrg", "grbg"])(
    "bayer_%s8 restores linear ramps exactly",
    (pattern) => {
      const colorAt = (x, y) => ({ r: 200 + 2 * x, g: 100 + 2 * x + 4 * y, b: 10 + 2 * y });
      const mosaic = Array.from(
        { length: 16 },
        (_, at) => colorAt(at % 4, at >> 2)[pattern[((at >> 2) % 2) * 2 + (at % 2)]],
      );
      const { pixels } = decode(`bayer_${pattern}8`, 4, 4, mosaic);
      for (const at of [5, 6, 9, 10])
        expect([...pixels.subarray(at * 4, at * 4 + 3)]).toEqual(
          Object.values(colorAt(at % 4, at >> 2)),
        );
    },
  );

  test("measurements keep their byte order and are coloured over their range", () => {
    expect([...decode("mono16", 1, 1, [1, 2], { isBigEndian: true }).values]).toEqual([258]);
    expect([...decode("32FC1", 1, 1, [0, 0, 0xc0, 0x3f]).values]).toEqual([1.5]);
    const { pixels } = decode("16UC1", 3, 1, [0, 0, 0, 1, 0, 2], {}, { colorMap: "rainbow" });
    expect([...pixels]).toEqual([0, 0, 0, 0, 255, 0, 255, 255, 255, 0, 0, 255]);
  });

  test("faults are named", () => {
    expect(() => decode("rgb8", 2, 2, [1])).toThrow("needs 12 bytes, but has 1");
    expect(() => decode("rgb8", 2, 1, [], { step: 2 })).toThrow("A step of 2 bytes");
    expect(() => decode("cmyk", 1, 1, [])).toThrow('"cmyk" is not supported');
  });
});

test("compressedDepth keeps all 16 bits, and undoes inverse depth", () => {
  const png = convert(
    new Uint8Array(Uint16Array.of(0, 1001, 40_001).buffer),
    "gray16le",
    "3x1",
    "-c:v",
    "png",
    "-f",
    "image2pipe",
  );
  const data = Buffer.concat([new Uint8Array(Float32Array.of(0, 10_000, 1).buffer), png]);
  expect([...decodeDepthPng("16UC1; compressedDepth png", data).values]).toEqual([0, 1001, 40_001]);
  expect([...decodeDepthPng("32FC1; compressedDepth png", data).values]).toEqual([NaN, 10, 0.25]);
  expect(() => decodeDepthPng("16UC1; compressedDepth rvl", new Uint8Array(40))).toThrow(
    "Only PNG",
  );
});

describe("lenses", () => {
  const lensOf = (distortion_model, D) =>
    new Lens(
      readCalibration({
        width: 200,
        height: 200,
        distortion_model,
        D,
        K: [100, 0, 100, 0, 100, 100, 0, 0, 1],
      }),
      200,
      200,
    );
  // The ray (0.3, 0.4, 1), with r² = 0.25 and an angle of 0.4636476, through OpenCV's equations.
  test.each([
    ["plumb_bob", [-0.2, 0.08, 0.01, 0.02, 0.064], [129.78, 139.29]],
    ["rational_polynomial", [0.4, 0, 0, 0, 0, 0.2, 0.4, 1.6], [130, 140]],
    ["rational_polynomial", [0, 0, 0, 0, 0, 1, 0, 0], [124, 132]],
    ["equidistant", [0.1, 0, 0, 0], [128.417, 137.889]],
    ["kannala_brandt", [0, 1, 0, 0], [129.104, 138.806]],
  ])("%s %j", (model, D, raw) => {
    const lens = lensOf(model, D);
    expect(lens.toRaw([130, 140])).toEqual(raw.map((value) => expect.closeTo(value, 2)));
    expect(lens.toRectified(raw)).toEqual([expect.closeTo(130, 2), expect.closeTo(140, 2)]);
  });

  test("nothing is shown beyond where the model folds back", () => {
    // θ(1 − θ²) peaks at θ = 1/√3, which is 65 pixels out.
    const lens = lensOf("equidistant", [-1, 0, 0, 0]);
    expect([lens.toRaw([160, 100]), lens.toRaw([170, 100])]).toEqual([
      expect.any(Array),
      undefined,
    ]);
  });

  test("an unknown model is refused", () => {
    expect(() => lensOf("double_sphere", [1])).toThrow('"double_sphere" is not supported');
  });
});
