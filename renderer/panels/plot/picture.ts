import type { SeriesCurve, SeriesRange } from "../../../extensions-sdk/api";
import type { Picture } from "./chart";
import type { PlotConfig } from "./config";
import type { Line } from "./draw-line";
import type { Trace } from "./traces";

const MARGIN = 0.06;

export type Curves = readonly (SeriesCurve | undefined)[];
export type Look = Partial<PlotConfig>;

/** Fits the curves along one axis, with a margin, unless the user has set a limit. */
export function fitted(
  curves: Curves,
  axis: "x" | "y",
  { min, max, within }: { min?: number; max?: number; within?: SeriesRange },
): SeriesRange {
  let least = Infinity;
  let greatest = -Infinity;
  for (const curve of curves) {
    if (!curve) continue;
    // The samples beyond the edges count only where few others are in view.
    const { start = -Infinity, end = Infinity } = (curve.x.length > 4 ? within : undefined) ?? {};
    const [xs, values] = [curve.x, curve[axis]];
    for (let index = 0; index < values.length; index++) {
      const value = values[index]!;
      if (!Number.isFinite(value) || xs[index]! < start || xs[index]! > end) continue;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
  }
  if (least > greatest) [least, greatest] = [0, 1];
  const margin = greatest > least ? (greatest - least) * MARGIN : Math.abs(least) * 0.1 || 1;
  const start = min ?? Math.min(least - margin, (max ?? Infinity) - margin);
  const end = max ?? greatest + margin;
  return { start, end: end > start ? end : start + margin };
}

export function pictureOf(
  traces: readonly Trace[],
  curves: Curves,
  x: SeriesRange,
  xUnit: string,
  look: Look,
): Picture {
  const lines = traces.flatMap((trace, index) => {
    const curve =
      trace.level === undefined
        ? curves[index]
        : { x: Float64Array.of(x.start, x.end), y: Float64Array.of(trace.level, trace.level) };
    return curve ? [{ ...trace, curve }] : [];
  });
  // Twins go underneath.
  lines.sort((a, b) => Number(b.isTwin) - Number(a.isTwin));
  const on = (side: Line["axis"]) =>
    lines.filter(({ axis }) => axis === side).map(({ curve }) => curve);
  const right = fitted(on("right"), "y", { min: look.minY2Value, max: look.maxY2Value, within: x });
  return {
    x,
    left: fitted(on("left"), "y", { min: look.minYValue, max: look.maxYValue, within: x }),
    right: on("right").length > 0 ? right : undefined,
    lines,
    xUnit,
    hasXLabels: look.showXAxisLabels ?? true,
    hasYLabels: look.showYAxisLabels ?? true,
  };
}
