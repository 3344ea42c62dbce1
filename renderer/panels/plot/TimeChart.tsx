import { useCallback, useMemo, type ReactNode } from "react";

import type { Series } from "../../../extensions-sdk/api";
import { formatNumber } from "../../ui/format";
import { Tooltip, type Spot } from "../time-axis/Overlay";
import { valueAt } from "../time-axis/ranges";
import { markReadings, TimeOverlay } from "../time-axis/TimeOverlay";
import { isLoading, useAnswers, useSamples, type Entries } from "../time-axis/use-series";
import type { TimeAxis } from "../time-axis/use-time-axis";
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

function Readings({ traces, entries, axis, hover }: TimeSeriesProps & { hover: Spot }) {
  const samples = useSamples(entries, valueAt(axis.range, hover.x), "nearest");
  const readings = traces.flatMap(({ color, label }, index) => {
    const sample = samples[index];
    if (!sample) return [];
    const detail = `${formatNumber(sample.time, 9)} s`;
    return { color, label, value: formatNumber(sample.value, 7), detail };
  });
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
            {hover && <Readings {...{ traces, entries, axis, hover }} />}
          </>
        )}
      </TimeOverlay>
    </ChartView>
  );
}
