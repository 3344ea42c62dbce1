import { clamp } from "../../../engine/util/numbers";
import type { SeriesCurve } from "../../../extensions-sdk/api";
import type { LineStyle } from "./config";
import type { Raster } from "./raster";

export interface Pen {
  readonly color: string;
  readonly style: LineStyle | "reference";
  readonly thickness?: number;
  readonly axis: "left" | "right";
}

export interface Line extends Pen {
  readonly curve: SeriesCurve;
}

/** From data to the raster's pixels. */
export interface Projection {
  readonly toX: (x: number) => number;
  readonly toY: (y: number) => number;
  readonly width: number;
}

/** Samples at least this many pixels apart are marked with dots. */
const DOT_SPACING = 12;
/** More dots than this are drawn as squares, which is far quicker. */
const MOST_ROUND_DOTS = 500;

/**
 * Where samples are no more than a pixel apart, each column is filled from its least value to its
 * greatest. That keeps a one-sample spike solid and crisp up to its tip. Gives the function that
 * draws the rest, for when the raster has been flushed.
 */
export function drawLine(
  raster: Raster,
  { curve, color, style, thickness: lineSize = 1.5 }: Line,
  { toX, toY, width }: Projection,
): () => void {
  const { x: xs, y: ys } = curve;
  const ink = raster.inkOf(color);
  const thickness = clamp(lineSize, 0.5, 20) * devicePixelRatio;
  const radius = thickness / 2 + 1.25 * devicePixelRatio;
  const isSparse = style !== "reference" && xs.length * DOT_SPACING * devicePixelRatio < width;
  // A curve through time that turns back on itself has no columns.
  const fillsColumns = curve.times === undefined;
  const stroke = new Path2D();
  const dots = new Path2D();
  let lastX = NaN;
  let lastY = NaN;
  let isStroking = false;

  for (let index = 0; index < xs.length; index++) {
    const x = toX(xs[index]!);
    const y = toY(ys[index]!);
    const isJoined = style !== "points" && Number.isFinite(lastY + y);
    const isWide = !fillsColumns || Math.abs(Math.floor(x) - Math.floor(lastX)) > 1;
    if (isJoined && isWide) {
      if (!isStroking) stroke.moveTo(lastX, lastY);
      if (style === "step") stroke.lineTo(x, lastY);
      stroke.lineTo(x, y);
    } else if (isJoined) {
      const half = thickness / 2;
      raster.fillColumn(Math.floor(x), Math.min(lastY, y) - half, Math.max(lastY, y) + half, ink);
    }
    isStroking = isJoined && isWide;
    lastX = x;
    lastY = y;

    // A sample between two gaps has no line to show it.
    const isAlone = !isJoined && (style === "points" || !Number.isFinite(ys[index + 1]));
    if (!(isSparse || isAlone) || !Number.isFinite(y)) continue;
    if (xs.length > MOST_ROUND_DOTS) {
      for (let across = -thickness; across < thickness; across++)
        raster.fillColumn(Math.round(x + across), y - thickness, y + thickness, ink);
    } else {
      dots.moveTo(x + radius, y);
      dots.arc(x, y, radius, 0, 2 * Math.PI);
    }
  }

  return () => {
    const { canvas } = raster;
    canvas.strokeStyle = canvas.fillStyle = color;
    canvas.lineWidth = thickness;
    canvas.lineJoin = "bevel";
    canvas.setLineDash(style === "reference" ? [4 * thickness, 3 * thickness] : []);
    canvas.stroke(stroke);
    canvas.fill(dots);
  };
}
