import { decode } from "fast-png";

import { rosType } from "../../engine/sample/ros-type";
import { expect } from "./app";
import { START } from "./recordings";

const NAMES = ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"];

export function readPng(bytes) {
  const { width, height, channels, data } = decode(bytes);
  const at = (x, y) => [
    ...data.subarray((Math.floor(y) * width + Math.floor(x)) * channels).subarray(0, 3),
  ];
  return { width, height, at };
}

/** The name of a colour near a corner of the RGB cube; any other as its numbers. */
export function nameOf(rgb) {
  if (rgb.some((value) => value > 60 && value < 170)) return rgb.join();
  return NAMES[rgb.reduce((index, value) => index * 2 + (value > 128), 0)];
}

/** Waits until the canvas has the colours: `{ label: [x, y, name] }`, placed by `toPixel`. */
export async function expectColors(canvas, toPixel, spots) {
  const entries = Object.entries(spots);
  // A panel starts again once its source has opened, so a screenshot may lose its canvas.
  await expect(async () => {
    const png = readPng(await canvas.screenshot());
    const seen = Object.fromEntries(
      entries.map(([label, [x, y]]) => [label, nameOf(png.at(...toPixel(x, y, png)))]),
    );
    expect(seen).toEqual(Object.fromEntries(entries.map(([label, [, , name]]) => [label, name])));
  }).toPass({ timeout: 10_000 });
}

export const base64 = (bytes) =>
  Buffer.from(bytes.buffer ?? bytes, bytes.byteOffset, bytes.byteLength).toString("base64");
export const stampAt = (seconds) => ({
  sec: START + Math.floor(seconds),
  nsec: Math.round((seconds % 1) * 1e9),
});
export const rgba = (name, a = 1) => {
  const index = NAMES.indexOf(name);
  return { r: (index >> 2) & 1, g: (index >> 1) & 1, b: index & 1, a };
};

/** Topics for `writeMcap`. */
export const foxglove = (name, messages) => ({
  schemaName: `foxglove.${name}`,
  messages,
  schema: { encoding: "jsonschema", data: '{"type":"object"}' },
});
export function ros2(name, messages) {
  const type = rosType(name);
  return {
    schemaName: type.name,
    messages,
    encoding: "cdr",
    encode: type.serialize,
    schema: { encoding: "ros2msg", data: type.schema },
  };
}
export const header = (frame_id, seconds = 0) => ({
  frame_id,
  stamp: { sec: stampAt(seconds).sec, nanosec: stampAt(seconds).nsec },
});
