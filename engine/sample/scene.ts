import { clamp } from "../util/numbers";
import { BUMP, MOMENTS, ROAD } from "./drive";
import { vector, type Vector } from "./geometry";

export interface Material {
  /** Its place in `MATERIAL_LIST`. */
  readonly index: number;
  readonly color: readonly [number, number, number];
  /** 0 to 1, to the lidar. */
  readonly reflectivity: number;
}

export const MATERIAL_LIST: Material[] = [];

function material(rgb: number, reflectivity: number): Material {
  const color = [rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff] as const;
  MATERIAL_LIST.push({ index: MATERIAL_LIST.length, color, reflectivity });
  return MATERIAL_LIST.at(-1)!;
}

export const GRASS = material(0x7fa85c, 0.3);
const ASPHALT = material(0x666a73, 0.1);
export const PAINT = material(0xf4f4ee, 0.9);
const GLASS = material(0x4d7396, 0.15);
const BRICK = material(0xc4745a, 0.5);
const PLASTER = material(0xe6dcc6, 0.65);
const STEEL = material(0x9aa9b8, 0.55);
const WOOD = material(0xcf9f5f, 0.45);
const BARK = material(0x77553a, 0.3);
const LEAVES = material(0x4c9450, 0.4);
const YELLOW = material(0xf5c431, 0.95);
const ORANGE = material(0xff6f2c, 1);
const SKIN = material(0xe0ad88, 0.35);
const BLUE = material(0x3572c6, 0.6);

/** Upright, and square to the map's axes. */
export interface Shape {
  readonly kind: "box" | "cylinder" | "sphere";
  readonly group: string;
  readonly center: Vector;
  readonly size: Vector;
  readonly material: Material;
}

function standing(
  kind: Shape["kind"],
  group: string,
  material: Material,
  [x, y, bottom = 0]: [number, number, number?],
  [length, width = length, height = length]: [number, number?, number?],
): Shape {
  const size = vector(length, width, height);
  return { kind, group, material, size, center: vector(x, y, bottom + height / 2) };
}

function tree(x: number, y: number, crown: number): Shape[] {
  return [
    standing("cylinder", "trees", BARK, [x, y], [0.4, 0.4, 2.2]),
    standing("sphere", "trees", LEAVES, [x, y, 1.8], [crown]),
  ];
}

export const FIXED_SHAPES: readonly Shape[] = [
  standing("box", "buildings", BRICK, [-10, -20], [16, 8, 7]),
  standing("box", "buildings", PLASTER, [11, -21], [14, 8, 10]),
  standing("box", "buildings", STEEL, [28, -3], [8, 18, 7]),
  standing("box", "buildings", BRICK, [15, 21], [14, 8, 10]),
  standing("box", "buildings", PLASTER, [-12, 21], [14, 8, 7]),
  standing("box", "buildings", STEEL, [-28, 3], [8, 16, 10]),
  standing("box", "buildings", PLASTER, [0, 0], [8, 5, 4]),
  standing("box", "cargo", BLUE, [-22, -11], [6, 2.4, 2.6]),
  standing("box", "cargo", WOOD, [8, -12.8], [1.2]),
  standing("box", "cargo", WOOD, [9.6, -12.6], [1.4]),
  standing("box", "cargo", WOOD, [9.6, -12.6, 1.4], [0.9]),
  standing("box", "cargo", WOOD, [20.5, 5], [1.5]),
  standing("box", "cargo", WOOD, [-11, -2], [1.2]),
  standing("cylinder", "cargo", BLUE, [-20, 3], [0.7, 0.7, 1]),
  standing("cylinder", "cargo", BLUE, [-20.3, 2], [0.7, 0.7, 1]),
  standing("cylinder", "road", ORANGE, [13.6, 0], [0.25, 0.25, 1]),
  standing("cylinder", "road", ORANGE, [18.4, 0], [0.25, 0.25, 1]),
  standing("box", "road", YELLOW, [ROAD.radiusX, 0], [3.6, 2 * BUMP.halfLength, BUMP.height]),
  ...tree(8, -3, 3.2),
  ...tree(9, 3.5, 2.6),
  ...tree(-8, 3, 3.4),
  ...tree(-6, -5, 2.4),
  ...tree(18, -10, 3.6),
  ...tree(20, 11, 3.2),
  ...tree(3, 15, 3),
  ...tree(-17, 11, 3.6),
  ...tree(-12, -12, 2.8),
  ...tree(1, -15, 3),
];

const CROSSING = { x: -2.5, halfWidth: 1.2, from: 14.5, to: 5, seconds: 10 };

/** A pedestrian, who is on the crossing while the robot waits. */
export function movingShapes(time: number): Shape[] {
  const walked = clamp((time - MOMENTS.brake + 1) / CROSSING.seconds, 0, 1);
  const y = CROSSING.from + walked * (CROSSING.to - CROSSING.from);
  const stride = 0.2 * Math.sin(walked * 16 * Math.PI);
  const { x } = CROSSING;
  return [
    standing("cylinder", "pedestrian", BLUE, [x - 0.1, y + stride], [0.2, 0.2, 0.85]),
    standing("cylinder", "pedestrian", BLUE, [x + 0.1, y - stride], [0.2, 0.2, 0.85]),
    standing("cylinder", "pedestrian", ORANGE, [x, y, 0.85], [0.46, 0.46, 0.65]),
    standing("sphere", "pedestrian", SKIN, [x, y, 1.5], [0.28]),
  ];
}

export function groundAt(x: number, y: number): Material {
  const u = x / ROAD.radiusX;
  const v = y / ROAD.radiusY;
  const radius = Math.sqrt(u * u + v * v);
  if (radius > 1.25 || radius < 0.75) return GRASS;
  // To first order, the distance from the ellipse is the level over the length of its gradient.
  const gradient = Math.sqrt((u / ROAD.radiusX) ** 2 + (v / ROAD.radiusY) ** 2) / radius;
  const offCenter = Math.abs(radius - 1) / gradient;
  if (offCenter > ROAD.halfWidth) return GRASS;
  const onCrossing = y > 0 && Math.abs(x - CROSSING.x) < CROSSING.halfWidth;
  return offCenter > ROAD.halfWidth - 0.15 || (onCrossing && y % 0.8 < 0.4) ? PAINT : ASPHALT;
}

/** Buildings have rows of windows. */
export function surfaceAt(shape: Shape, x: number, y: number, z: number): Material {
  if (shape.group !== "buildings") return shape.material;
  const isWindow = z % 3 > 1.3 && z % 3 < 2.6 && (x + y + 100) % 2.5 < 1.3;
  return isWindow ? GLASS : shape.material;
}
