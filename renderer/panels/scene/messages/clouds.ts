import { bytes, flag, get, number, numbers } from "./fields";
import { joinRows, packFloats, readFields, rowStarts, type Packed } from "./packed";

export function readCloud(message: unknown, warn: (warning: string) => void): Packed {
  let data = bytes(message);
  const stride = number(message, "point_stride", number(message, "point_step"));
  if (data.length === 0) return { data, stride, count: 0, fields: [] };
  if (!(stride > 0)) throw new Error("The cloud has data, but its points have no size");

  let count = Math.floor(data.length / stride);
  if (get(message, "row_step") !== undefined) {
    const [width, height, rowStep] = [
      number(message, "width"),
      number(message, "height"),
      number(message, "row_step"),
    ];
    if (width > 0 && height > 0 && rowStep >= width * stride && rowStep * height <= data.length) {
      data = joinRows(data, rowStarts(height, rowStep), width * stride);
      count = width * height;
    } else warn("row_step does not fit the data, so point_step and the data's length are used");
  }
  const fields = readFields(message, stride);
  if (fields.filter(({ name }) => /^[xyz]$/.test(name)).length < 2) {
    throw new Error("The cloud needs at least two of the fields x, y and z");
  }
  return { data, stride, count, fields, isBigEndian: flag(message, "is_bigendian") };
}

export function readScan(message: unknown): Packed {
  const [ranges, intensities] = [numbers(message, "ranges"), numbers(message, "intensities")];
  const start = number(message, "start_angle", number(message, "angle_min"));
  const spread = (number(message, "end_angle") - start) / Math.max(1, ranges.length - 1);
  const step = number(message, "angle_increment", spread);
  const [nearest, farthest] = [
    number(message, "range_min"),
    number(message, "range_max") || Infinity,
  ];
  const names = ["x", "y", "range", ...(intensities.length > 0 ? ["intensity"] : [])];
  const values: number[] = [];
  ranges.forEach((range, index) => {
    if (!Number.isFinite(range) || range < nearest || range > farthest) return;
    const angle = start + index * step;
    values.push(range * Math.cos(angle), range * Math.sin(angle), range);
    if (intensities.length > 0) values.push(intensities[index] ?? 0);
  });
  return packFloats(names, Float32Array.from(values));
}
