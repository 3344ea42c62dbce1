import { cssColor } from "../scene/colors";
import { colorOf, get, headerOf, list, number, text } from "../scene/messages/fields";
import type { Pixel } from "../scene/pictures/camera-model";

const TYPES = { points: 1, loop: 2, strip: 3, list: 4 };

/** The message's own stamp, or else that of its first annotation; 0 for neither. */
export function annotationStamp(message: unknown): number {
  const parts = ["circles", "points", "texts"].map((name) => list(message, name)[0]);
  return [message, ...parts].map((part) => headerOf(part).stamp).find(Boolean) ?? 0;
}

/** Draws in the image's pixels. `move` takes a place in the raw image to the one that is shown. */
export function drawAnnotations(
  pen: CanvasRenderingContext2D,
  message: unknown,
  move: (pixel: Pixel) => Pixel,
): void {
  const placeOf = (point: unknown) => move([number(point, "x"), number(point, "y")]);
  const paintOf = (part: unknown, name: string) => cssColor(colorOf(get(part, name)));
  const fill = (style: string) => {
    pen.fillStyle = style;
    pen.fill();
  };
  const stroke = (style: string, width: number) => {
    Object.assign(pen, {
      strokeStyle: style,
      lineWidth: width,
      lineJoin: "round",
      lineCap: "round",
    });
    if (width > 0) pen.stroke();
  };
  const circle = ([x, y]: Pixel, radius: number) => {
    pen.beginPath();
    pen.arc(x, y, Math.abs(radius), 0, 2 * Math.PI);
  };
  const trace = (points: readonly Pixel[]) => {
    pen.beginPath();
    for (const [x, y] of points) pen.lineTo(x, y);
  };

  for (const part of list(message, "circles")) {
    circle(placeOf(get(part, "position")), number(part, "diameter") / 2);
    fill(paintOf(part, "fill_color"));
    stroke(paintOf(part, "outline_color"), number(part, "thickness"));
  }

  for (const part of list(message, "points")) {
    const [type, width, points] = [
      number(part, "type"),
      number(part, "thickness"),
      list(part, "points").map(placeOf),
    ];
    const colors = list(part, "outline_colors").map((color) => cssColor(colorOf(color)));
    const outline = paintOf(part, "outline_color");
    if (type === TYPES.points) {
      const plain =
        colorOf(get(part, "outline_color"))[3] > 0 ? outline : paintOf(part, "fill_color");
      points.forEach((point, index) => {
        circle(point, width / 2);
        fill(colors[index] ?? plain);
      });
      continue;
    }
    if (type === TYPES.loop && points[0]) {
      trace(points);
      fill(paintOf(part, "fill_color"));
      points.push(points[0]);
    }
    const step = type === TYPES.list ? 2 : 1;
    for (let from = 0; from + 1 < points.length; from += step) {
      trace(points.slice(from, from + 2));
      // Some publishers give a line list a colour for each point rather than each segment.
      stroke(colors[colors.length === points.length ? from : from / step] ?? outline, width);
    }
  }

  for (const part of list(message, "texts")) {
    const [x, bottom] = placeOf(get(part, "position"));
    const size = number(part, "font_size") || 12;
    Object.assign(pen, { font: `${size}px Inter, sans-serif`, textBaseline: "bottom" });
    text(part, "text")
      .split("\n")
      .reverse()
      .forEach((line, index) => {
        const y = bottom - index * size * 1.2;
        pen.fillStyle = paintOf(part, "background_color");
        pen.fillRect(x, y - size * 1.2, pen.measureText(line).width, size * 1.2);
        pen.fillStyle = paintOf(part, "text_color");
        pen.fillText(line, x, y);
      });
  }
}
