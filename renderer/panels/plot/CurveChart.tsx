import { useMemo } from "react";
import { useStore } from "zustand";

import { firstIndexWhere } from "../../../engine/util/search";
import type { SeriesRange } from "../../../extensions-sdk/api";
import { formatNumber } from "../../ui/format";
import { Overlay, type Spot } from "../time-axis/Overlay";
import { fractionOf, percentOf, within } from "../time-axis/ranges";
import { Tooltip } from "../time-axis/Tooltip";
import type { TimeAxis } from "../time-axis/use-time-axis";
import type { Picture } from "./chart";
import { ChartView } from "./ChartView";
import type { Line } from "./draw-line";
import { fitted, pictureOf, type Curves, type Look } from "./picture";
import styles from "./Plot.module.css";
import type { Trace } from "./traces";

interface CurveChartProps {
  readonly traces: readonly Trace[];
  readonly curves: Curves;
  readonly axis: TimeAxis;
  readonly look: Look;
  readonly xUnit?: string;
  readonly zoom: SeriesRange | undefined;
  readonly onZoom: (zoom: SeriesRange | undefined) => void;
  readonly isBusy: boolean;
  readonly colorScheme: string | undefined;
  readonly testId?: string;
}

/** Each line's point nearest to a spot, the nearest first. */
function nearestPoints(picture: Picture, traces: readonly Trace[], curves: Curves, spot: Spot) {
  const points = traces.flatMap((trace, index) => {
    const curve = curves[index];
    if (!curve) return [];
    const yRange = picture[trace.axis] ?? picture.left;
    let [at, distance] = [-1, Infinity];
    curve.x.forEach((x, point) => {
      const dy = fractionOf(yRange, curve.y[point]!) - spot.y;
      const away = Math.hypot(fractionOf(picture.x, x) - spot.x, dy);
      if (away < distance) [at, distance] = [point, away];
    });
    if (at < 0) return [];
    return { trace, distance, x: curve.x[at]!, y: curve.y[at]!, time: curve.times?.[at] };
  });
  return points.sort((a, b) => a.distance - b.distance);
}

/** Where a curve through time is at the playhead. */
function Position({ line, picture, axis }: { line: Line; picture: Picture; axis: TimeAxis }) {
  const time = useStore(axis.cursors, ({ preview, playhead }) => preview ?? playhead ?? 0);
  const { x, y, times = [] } = line.curve;
  const at = firstIndexWhere(times.length, (index) => times[index]! > time) - 1;
  if (!Number.isFinite(y[at])) return undefined;
  const left = percentOf(picture.x, x[at]!);
  const bottom = percentOf(picture[line.axis] ?? picture.left, y[at]!);
  return <i className={styles.position} style={{ left, bottom, background: line.color }} />;
}

/** A chart whose x is not time: another field, an index or a frequency. */
export function CurveChart(props: CurveChartProps) {
  const { traces, curves, axis, look, xUnit = "", zoom, onZoom, ...view } = props;
  const whole = useMemo(
    () => fitted(curves, "x", { min: look.minXValue, max: look.maxXValue }),
    [curves, look],
  );
  const range = zoom ?? whole;
  const picture = useMemo(
    () => pictureOf(traces, curves, range, xUnit, look),
    [traces, curves, range, xUnit, look],
  );
  const readingsAt = (spot: Spot) =>
    nearestPoints(picture, traces, curves, spot).map(({ trace: { color, label }, x, y }) => ({
      color,
      label,
      value: formatNumber(y, 7),
      detail: `at ${formatNumber(x, 7)}${xUnit}`,
    }));
  return (
    <ChartView picture={picture} {...view}>
      <Overlay
        range={range}
        onRange={(change) => onZoom(change && within(change(range), whole))}
        onClick={(spot) => {
          const time = nearestPoints(picture, traces, curves, spot)[0]?.time;
          if (time !== undefined) axis.seek(time);
        }}
      >
        {(hover) => (
          <>
            {picture.lines.map(
              (line, index) =>
                line.curve.times && <Position key={index} {...{ line, picture, axis }} />,
            )}
            {hover && <Tooltip x={hover.x} readings={readingsAt(hover)} />}
          </>
        )}
      </Overlay>
    </ChartView>
  );
}
