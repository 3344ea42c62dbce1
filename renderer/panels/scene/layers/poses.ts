import { aboutAxis, IDENTITY, poseAt, vector, type Pose } from "../../../../engine/transforms/pose";
import { mixColors, parseColor } from "../colors";
import { axes, plainArrow, type Primitive, type Solid } from "../drawing/primitives";
import { get, list, numbers, poseOf, vectorOf, type Color } from "../messages/fields";
import {
  amount,
  choice,
  gradient,
  paint,
  readStyle,
  styleFields,
  toggle,
  triple,
  type Values,
} from "../style";
import type { Depiction } from "./latest";

const MARK = {
  axisScale: amount("Axis length", 1),
  arrowScale: triple("Arrow size", [1, 0.15, 0.15]),
};

function mark(
  type: string,
  pose: Pose,
  color: Color,
  { axisScale, arrowScale }: Values<typeof MARK>,
): Primitive[] {
  return type === "axis"
    ? [axes(pose, axisScale)]
    : plainArrow(pose, arrowScale.x, arrowScale.y, color);
}

/** Poses come bare, stamped, or stamped with a covariance. */
const innerPose = (value: unknown): Pose =>
  get(value, "pose") ? innerPose(get(value, "pose")) : poseOf(value);

/** One standard deviation of position: an ellipse in x and y, as thick as that of z. */
function covarianceEllipsoid(
  { position }: Pose,
  covariance: readonly number[],
  color: Color,
): Solid[] {
  const [xx = 0, xy = 0] = covariance;
  const [yy = 0, zz = 0] = [covariance[7], covariance[14]];
  if (!(xx > 0 || yy > 0)) return [];
  const [mean, spread] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  // Planar robots mark z as unknown with a huge variance.
  const variances = [mean + spread, mean - spread, zz < 1e3 ? zz : 0];
  const [x, y, z] = variances.map((variance) => 2 * Math.sqrt(Math.max(variance, 1e-6)));
  const turn = aboutAxis(vector(0, 0, 1), Math.atan2(2 * xy, xx - yy) / 2);
  return [{ kind: "sphere", pose: poseAt(position, turn), size: vector(x!, y!, z!), color }];
}

const POSE = {
  type: choice("Shape", { arrow: "Arrow", axis: "Axes" }),
  ...MARK,
  color: paint("Colour", "#7c6bff"),
  showCovariance: toggle("Covariance", true),
  covarianceColor: paint("Covariance colour", "#c66bff40"),
};

export const pose: Depiction = {
  primitives(message, settings) {
    const style = readStyle(POSE, settings);
    const at = innerPose(message);
    const covariance = [
      ...numbers(get(message, "pose"), "covariance"),
      ...numbers(message, "pose_covariance"),
    ];
    return [
      ...mark(style.type, at, style.color, style),
      ...covarianceEllipsoid(at, style.showCovariance ? covariance : [], style.covarianceColor),
    ];
  },
  fields(settings) {
    const { type, showCovariance } = readStyle(POSE, settings);
    return styleFields(POSE, settings, {
      axisScale: type === "axis",
      arrowScale: type === "arrow",
      color: type === "arrow",
      covarianceColor: showCovariance,
    });
  },
};

function manyPoses(shapes: Record<"line" | "axis" | "arrow", string>): Depiction {
  const STYLE = {
    type: choice("Shape", shapes),
    ...MARK,
    lineWidth: amount("Line width", 0.1),
    gradient: gradient("Gradient", ["#7c6bff", "#40d0ff"]),
  };
  return {
    primitives(message, settings) {
      const style = readStyle(STYLE, settings);
      const all = list(message, "poses").map(innerPose);
      const [from, to] = [parseColor(style.gradient[0]), parseColor(style.gradient[1])];
      const colors = all.map((_pose, index) =>
        mixColors(from, to, index / Math.max(1, all.length - 1)),
      );
      if (style.type !== "line")
        return all.flatMap((each, index) => mark(style.type, each, colors[index]!, style));
      const points = all.map(({ position }) => position);
      return [
        {
          kind: "lines",
          joining: "strip",
          pose: IDENTITY,
          points,
          colors,
          color: from,
          width: style.lineWidth,
        },
      ];
    },
    fields(settings) {
      const { type } = readStyle(STYLE, settings);
      return styleFields(STYLE, settings, {
        axisScale: type === "axis",
        arrowScale: type === "arrow",
        lineWidth: type === "line",
        gradient: type !== "axis",
      });
    },
  };
}

export const poses = manyPoses({ axis: "Axes", arrow: "Arrows", line: "Line" });
export const path = manyPoses({ line: "Line", axis: "Axes", arrow: "Arrows" });

const POLYGON = { lineWidth: amount("Line width", 0.05), color: paint("Colour", "#7c6bff") };

export const polygon: Depiction = {
  primitives(message, settings) {
    const { color, lineWidth } = readStyle(POLYGON, settings);
    const points = list(get(message, "polygon"), "points").map(vectorOf);
    return [{ kind: "lines", joining: "loop", pose: IDENTITY, points, color, width: lineWidth }];
  },
  fields: (settings) => styleFields(POLYGON, settings),
};

const POINT = { size: amount("Size", 0.2), color: paint("Colour", "#ff6bd0") };

export const point: Depiction = {
  primitives(message, settings) {
    const { color, size } = readStyle(POINT, settings);
    return [
      {
        kind: "sphere",
        pose: poseAt(vectorOf(get(message, "point"))),
        size: vector(size, size, size),
        color,
      },
    ];
  },
  fields: (settings) => styleFields(POINT, settings),
};
