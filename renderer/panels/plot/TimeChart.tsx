import { useCallback, useMemo, type ReactNode } from "react";

import type { Series } from "../../../extensions-sdk/api";
import { formatNumber } from "../../ui/format";
import type { Spot } from "../time-axis/Overlay";
import { fractionOf, valueAt } from "../time-axis/ranges";
import { markReadings, TimeOverlay } from "../time-axis/TimeOverlay";
import { Tooltip } from "../time-axis/Tooltip";
import { isLoading, useAnswers, useSamples, type Entries } from "../time-axis/use-series";
import type { TimeAxis } from "../time-axis/use-time-axis";
import type { Picture } from "./chart";
import { ChartView } from "./ChartView";
import { pictureOf, type Look } from "./picture";
import type { Trace } from "./traces";

export interface TimeSeriesProps {
  readonly traces: readonly Trace[];
  readonly entries: Entries;
  readonly axis: TimeAxis;
}

interface TimeChartProps extends TimeSeriesProps {
  readonly look: Look;
  /** Of the whole panel, since the axes' share of it changes with their labels. */
  readonly width: number;
  readonly colorScheme: string | undefined;
  readonly children: ReactNode;
}

const MOST_READINGS = 10;

/** Of many series, those nearest to the pointer. */
function Readings(props: TimeSeriesProps & { hover: Spot; picture: Picture }) {
  const { traces, entries, axis, hover, picture } = props;
  const samples = useSamples(entries, valueAt(axis.range, hover.x), "nearest");
  const all = traces.flatMap(({ color, label, axis: side }, index) => {
    const sample = samples[index];
    if (!sample) return [];
    const distance = Math.abs(fractionOf(picture[side] ?? picture.left, sample.value) - hover.y);
    const detail = `${formatNumber(sample.time, 9)} s`;
    return { color, label, value: formatNumber(sample.value, 7), detail, distance };
  });
  const nearest = all.toSorted((a, b) => a.distance - b.distance).slice(0, MOST_READINGS);
  const readings = all.filter((reading) => nearest.includes(reading));
  return <Tooltip x={hover.x} readings={[...markReadings(axis, hover), ...readings]} />;
}

export function TimeChart(props: TimeChartProps) {
  const { traces, entries, axis, look, width, colorScheme, children } = props;
  const { range } = axis;
  const view = useCallback(
    async (series: Series) => {
      const { times, values } = await series.view(range, width * devicePixelRatio);
      return { x: times, y: values };
    },
    [range, width],
  );
  const { answers, isCurrent } = useAnswers(entries, view);
  const picture = useMemo(
    () => pictureOf(traces, answers, range, " s", look),
    [traces, answers, range, look],
  );
  return (
    <ChartView {...{ picture, colorScheme }} isBusy={!isCurrent || isLoading(entries)}>
      <TimeOverlay axis={axis}>
        {(hover) => (
          <>
            {children}
            {hover && <Readings {...{ traces, entries, axis, hover, picture }} />}
          </>
        )}
      </TimeOverlay>
    </ChartView>
  );
}
