import { getReader } from "./readers";
import type { Point, RGBA } from "./types";

/** As much of the message as is needed to read it, in ROS 1 or ROS 2. */
export interface sensor_msgs__PointCloud2 {
  height: number;
  width: number;
  fields: { name: string; offset: number; datatype: number }[];
  point_step: number;
  row_step: number;
  data: Uint8Array;
}

/** One array for each point, with its values in the order of `fields`. */
export function readPoints(cloud: sensor_msgs__PointCloud2): number[][] {
  const { height, width, point_step, data } = cloud;
  const readers = cloud.fields.map(({ datatype, offset }) => getReader(datatype, offset));
  const rowStep = Math.max(cloud.row_step, width * point_step);
  return Array.from({ length: height * width }, (_, point) => {
    const start = Math.floor(point / width) * rowStep + (point % width) * point_step;
    return readers.map((reader) => reader.read(data, start));
  });
}

/** The distance from the origin. */
export function norm({ x, y, z }: Point): number {
  return Math.hypot(x, y, z);
}

/** The point at that distance on the ray from the origin through `point`. */
export function setRayDistance(point: Point, distance: number): Point {
  const scale = distance / norm(point);
  return { x: point.x * scale, y: point.y * scale, z: point.z * scale };
}

/**
 * Moves the points, in place, onto a sphere of radius `range`. With `makeColors`, gives a colour
 * for how far each was: blue for the nearest possible, red for the farthest.
 */
export function convertToRangeView(points: Point[], range: number, makeColors: boolean): RGBA[] {
  const distances = points.map(norm);
  const farthest = distances.reduce((most, distance) => Math.max(most, distance), Number.MIN_VALUE);
  points.forEach((point, index) => (points[index] = setRayDistance(point, range)));
  if (!makeColors) return [];
  return distances.map((distance) => ({
    r: distance / farthest,
    g: 0.3,
    b: 1 - distance / farthest,
    a: 1,
  }));
}
