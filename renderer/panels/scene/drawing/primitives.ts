// The few things that all messages are drawn with, as plain data.
import {
  aboutAxis,
  compose,
  IDENTITY,
  poseAt,
  vector,
  ZERO,
  type Pose,
  type Vector,
} from "../../../../engine/transforms/pose";
import type { Color } from "../messages/fields";

interface Placed {
  readonly pose: Pose;
  readonly color: Color;
}

/** Centred on its pose. A cylinder runs along z, and `taper` scales its bottom and top faces. */
export interface Solid extends Placed {
  readonly kind: "cube" | "sphere" | "cylinder";
  readonly size: Vector;
  readonly taper?: readonly [bottom: number, top: number];
}

interface Vertices extends Placed {
  readonly points: readonly Vector[];
  /** One for each point, in place of `color`. */
  readonly colors?: readonly Color[];
}

export interface Lines extends Vertices {
  readonly kind: "lines";
  /** `dots` are squares that face the camera. */
  readonly joining: "strip" | "loop" | "list" | "dots";
  readonly width: number;
  readonly inPixels?: boolean;
}

export interface Triangles extends Vertices {
  readonly kind: "triangles";
}

export interface Label extends Placed {
  readonly kind: "text";
  readonly text: string;
  readonly size: number;
  readonly billboard: boolean;
  readonly inPixels?: boolean;
  /** Sits above its pose rather than on it. */
  readonly isRaised?: boolean;
}

export interface Model {
  readonly kind: "model";
  readonly pose: Pose;
  readonly size: Vector;
  readonly url: string;
  readonly data?: Uint8Array;
  readonly mediaType?: string;
  /** Replaces the model's own materials. */
  readonly color?: Color;
  /** For a model that has no materials. */
  readonly fallbackColor?: Color;
}

/** Pixels on a rectangle in the x-y plane. The first lies at the pose; rows run along x. */
export interface Sheet {
  readonly kind: "sheet";
  readonly pose: Pose;
  readonly size: Vector;
  readonly image: ImageBitmap | { data: Uint8ClampedArray; width: number; height: number };
}

export type Primitive = Solid | Lines | Triangles | Label | Model | Sheet;

export const WHITE: Color = [1, 1, 1, 1];
const Z_TO_X = aboutAxis(vector(0, 1, 0), Math.PI / 2);

export interface ArrowSize {
  readonly shaftLength: number;
  readonly shaftDiameter: number;
  readonly headLength: number;
  readonly headDiameter: number;
}

/** Along x, from its tail. */
export function arrow(pose: Pose, size: ArrowSize, color: Color): Solid[] {
  const part = (start: number, length: number, diameter: number): Solid => ({
    kind: "cylinder",
    pose: compose(pose, poseAt(vector(start + length / 2, 0, 0), Z_TO_X)),
    size: vector(diameter, diameter, length),
    color,
  });
  const head = part(size.shaftLength, size.headLength, size.headDiameter);
  return [part(0, size.shaftLength, size.shaftDiameter), { ...head, taper: [1, 0] }];
}

/** By its whole length and its shaft's diameter, in the proportions that ROS tools use. */
export function plainArrow(pose: Pose, length: number, diameter: number, color: Color): Solid[] {
  return arrow(
    pose,
    {
      shaftLength: length * 0.77,
      headLength: length * 0.23,
      shaftDiameter: diameter,
      headDiameter: diameter * 2,
    },
    color,
  );
}

export function pixelLines(
  joining: Lines["joining"],
  points: readonly Vector[],
  color: Color,
  width: number,
): Lines {
  return { kind: "lines", pose: IDENTITY, joining, points, color, width, inPixels: true };
}

const AXIS_COLORS: Color[] = [
  [0.94, 0.27, 0.27, 1],
  [0.3, 0.78, 0.33, 1],
  [0.25, 0.52, 1, 1],
];

export function axes(pose: Pose, length: number): Lines {
  const points = [
    ZERO,
    vector(length, 0, 0),
    ZERO,
    vector(0, length, 0),
    ZERO,
    vector(0, 0, length),
  ];
  return {
    ...pixelLines("list", points, WHITE, 2.5),
    pose,
    colors: AXIS_COLORS.flatMap((color) => [color, color]),
  };
}

export function forEachSegment(
  { joining, points }: Lines,
  visit: (from: number, to: number) => void,
): void {
  const reach = joining === "dots" ? 0 : 1;
  for (let from = 0; from + reach < points.length; from += joining === "list" ? 2 : 1)
    visit(from, from + reach);
  if (joining === "loop" && points.length > 2) visit(points.length - 1, 0);
}
