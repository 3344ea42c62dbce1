import type { Color } from "./messages/fields";

const STOPS: Record<string, string> = {
  turbo:
    "30123b 4145ab 4675ed 39a2fc 1bcfd4 24eca6 61fc6c a4fc3b d1e834 f3c63a fe9b2d f36315 d93806 b11901 7a0403",
  rainbow: "ff00ff 0000ff 00ffff 00ff00 ffff00 ff0000",
  viridis: "440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725",
};

/** `#rgb`, `#rrggbb`, either with alpha, or `rgba(…)`. Anything else is white. */
export function parseColor(css: string): Color {
  if (css.startsWith("rgb")) {
    const [red = 255, green = 255, blue = 255, alpha = 1] = css.match(/[\d.]+/g)?.map(Number) ?? [];
    return [red / 255, green / 255, blue / 255, alpha];
  }
  const digits = /^#?([\da-f]+)$/i.exec(css)?.[1] ?? "";
  const pairs = (digits.length <= 4 ? digits.replace(/./g, "$&$&") : digits).match(/../g) ?? [];
  const [red = 1, green = 1, blue = 1, alpha = 1] = pairs.map((pair) => parseInt(pair, 16) / 255);
  return [red, green, blue, alpha];
}

export function cssColor([red, green, blue, alpha]: Color): string {
  return `rgb(${red * 255} ${green * 255} ${blue * 255} / ${alpha})`;
}

export function mixColors(from: Color, to: Color, share: number): Color {
  const mix = (at: 0 | 1 | 2 | 3) => from[at] + (to[at] - from[at]) * share;
  return [mix(0), mix(1), mix(2), mix(3)];
}

export const colorMapStops = (name: string) =>
  (Object.hasOwn(STOPS, name) ? STOPS[name] : STOPS.turbo)!.split(" ");

/** 256 RGBA entries that run evenly through the stops. */
export function rampOf(stops: readonly string[], opacity = 1): Uint8ClampedArray<ArrayBuffer> {
  const colors = stops.map(parseColor);
  const ramp = new Uint8ClampedArray(256 * 4);
  for (let entry = 0; entry < 256; entry++) {
    const at = (entry / 255) * (colors.length - 1);
    const [red, green, blue, alpha] = mixColors(
      colors[Math.floor(at)]!,
      colors[Math.ceil(at)]!,
      at % 1,
    );
    ramp.set([red * 255, green * 255, blue * 255, alpha * opacity * 255], entry * 4);
  }
  return ramp;
}

export interface ValueRange {
  readonly low: number;
  readonly high: number;
}

/** The given ends, and for those that are not given, the finite extremes of the values. */
export function rangeOf(
  count: number,
  read: (index: number) => number,
  low?: number,
  high?: number,
): ValueRange {
  let [least, most] = [Infinity, -Infinity];
  for (let index = low === undefined || high === undefined ? 0 : count; index < count; index++) {
    const value = read(index);
    if (value < least && value > -Infinity) least = value;
    if (value > most && value < Infinity) most = value;
  }
  return { low: low ?? (least <= most ? least : 0), high: high ?? (least <= most ? most : 1) };
}

/** One RGBA pixel for each value, by its place in the range. NaN stays transparent. */
export function paintValues(
  count: number,
  read: (index: number) => number,
  { low, high }: ValueRange,
  ramp: Uint8ClampedArray,
): Uint8ClampedArray<ArrayBuffer> {
  const entries = new Uint32Array(ramp.buffer);
  const pixels = new Uint32Array(count);
  const scale = 255 / (high - low || 1);
  for (let index = 0; index < count; index++) {
    const entry = Math.round((read(index) - low) * scale);
    if (!Number.isNaN(entry)) pixels[index] = entries[Math.max(0, Math.min(255, entry))]!;
  }
  return new Uint8ClampedArray(pixels.buffer);
}
