import type { SeriesCurve } from "../../../extensions-sdk/api";
import type { LineStyle } from "./config";

export interface Pen {
  readonly color: string;
  readonly style: LineStyle | "reference";
  readonly thickness?: number;
  readonly axis: "left" | "right";
}

export interface Line extends Pen {
  readonly curve: SeriesCurve;
}

/** From data to device pixels. */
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
 * greatest. That keeps a one-sample spike solid and crisp up to its tip.
 */
export function drawLine(
  canvas: CanvasRenderingContext2D,
  { curve, color, style, thickness: lineSize = 1.5 }: Line,
  { toX, toY, width }: Projection,
): void {
  const count = curve.x.length;
  const thickness = Math.max(0.5, lineSize) * devicePixelRatio;
  const radius = thickness / 2 + 1.25 * devicePixelRatio;
  const isSparse = style !== "reference" && count * DOT_SPACING * devicePixelRatio < width;
  // A curve through time that turns back on itself has no columns.
  const fillsColumns = curve.times === undefined;
  const isGap = (index: number) => !Number.isFinite(curve.y[index]);
  const stroke = new Path2D();
  const dots = new Path2D();
  let [lastX, lastY] = [NaN, NaN];
  let [column, top, bottom] = [NaN, NaN, NaN];
  const fillColumn = () =>
    canvas.fillRect(column, top - thickness / 2, 1, bottom - top + thickness);

  canvas.strokeStyle = canvas.fillStyle = color;
  for (let index = 0; index < count; index++) {
    if (isGap(index)) continue;
    const x = toX(curve.x[index]!);
    const y = toY(curve.y[index]!);
    const isJoined = style !== "points" && !isGap(index - 1);
    if (isJoined && (!fillsColumns || Math.abs(Math.floor(x) - Math.floor(lastX)) > 1)) {
      stroke.moveTo(lastX, lastY);
      if (style === "step") stroke.lineTo(x, lastY);
      stroke.lineTo(x, y);
    } else if (isJoined) {
      if (Math.floor(x) !== column) {
        fillColumn();
        column = Math.floor(x);
        top = bottom = lastY;
      }
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
    }
    // A sample between two gaps has no line to show it.
    const hasDot = isSparse || style === "points" || (!isJoined && isGap(index + 1));
    if (hasDot && count > MOST_ROUND_DOTS) {
      canvas.fillRect(x - thickness, y - thickness, 2 * thickness, 2 * thickness);
    } else if (hasDot) {
      dots.moveTo(x + radius, y);
      dots.arc(x, y, radius, 0, 2 * Math.PI);
    }
    lastX = x;
    lastY = y;
  }
  fillColumn();
  canvas.lineWidth = thickness;
  canvas.lineCap = "round";
  canvas.setLineDash(style === "reference" ? [4 * thickness, 4 * thickness] : []);
  canvas.stroke(stroke);
  canvas.fill(dots);
}
