import type { SeriesPoints } from "../../../extensions-sdk/api";

export interface Line {
  readonly points: SeriesPoints;
  readonly color: string;
}

/** From data to device pixels. */
export interface Projection {
  readonly toX: (time: number) => number;
  readonly toY: (value: number) => number;
  readonly width: number;
}

/** Samples at least this many pixels apart are marked with dots. */
const DOT_SPACING = 12;

/**
 * Where samples are no more than a pixel apart, each column is filled from its least value to its
 * greatest. That keeps a one-sample spike solid and crisp up to its tip.
 */
export function drawLine(
  canvas: CanvasRenderingContext2D,
  { points: { times, values }, color }: Line,
  { toX, toY, width }: Projection,
): void {
  const thickness = 1.5 * devicePixelRatio;
  const radius = 2 * devicePixelRatio;
  const isSparse = times.length * DOT_SPACING * devicePixelRatio < width;
  const isGap = (index: number) => Number.isNaN(values[index] ?? NaN);
  const stroke = new Path2D();
  const dots = new Path2D();
  let [lastX, lastY] = [NaN, NaN];
  let [column, top, bottom] = [NaN, NaN, NaN];
  const fillColumn = () =>
    canvas.fillRect(column, top - thickness / 2, 1, bottom - top + thickness);

  canvas.strokeStyle = canvas.fillStyle = color;
  for (let index = 0; index < times.length; index++) {
    if (isGap(index)) continue;
    const x = toX(times[index]!);
    const y = toY(values[index]!);
    const isJoined = !isGap(index - 1);
    if (isJoined && Math.floor(x) - Math.floor(lastX) > 1) {
      stroke.moveTo(lastX, lastY);
      stroke.lineTo(x, y);
    } else if (isJoined) {
      if (Math.floor(x) !== column) {
        fillColumn();
        [column, top, bottom] = [Math.floor(x), lastY, lastY];
      }
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
    }
    // A sample between two gaps has no line to show it.
    if (isSparse || (!isJoined && isGap(index + 1))) {
      dots.moveTo(x + radius, y);
      dots.arc(x, y, radius, 0, 2 * Math.PI);
    }
    [lastX, lastY] = [x, y];
  }
  fillColumn();
  canvas.lineWidth = thickness;
  canvas.lineCap = "round";
  canvas.stroke(stroke);
  canvas.fill(dots);
}
