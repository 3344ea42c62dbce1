import { useCallback, useMemo, useState } from "react";

import type { Series, SeriesRange } from "../../../extensions-sdk/api";
import { isLoading, useAnswers } from "../time-axis/use-series";
import { CurveChart } from "./CurveChart";
import styles from "./Plot.module.css";
import type { TimeSeriesProps } from "./TimeChart";

const FROM_ZERO = { minXValue: 0, minYValue: 0, minY2Value: 0 };

/** The frequencies in the visible range. */
export function Spectrum(props: TimeSeriesProps & { readonly colorScheme: string | undefined }) {
  const { traces, entries, axis, colorScheme } = props;
  const [zoom, onZoom] = useState<SeriesRange>();
  const ask = useCallback((series: Series) => series.spectrum(axis.range), [axis.range]);
  const { answers, isCurrent } = useAnswers(entries, ask);
  const plain = useMemo(
    () => traces.map((trace) => ({ ...trace, style: "line" as const, level: undefined })),
    [traces],
  );
  return (
    <>
      <p className={styles.caption}>Amplitude spectrum of the visible range</p>
      <CurveChart
        {...{ axis, zoom, onZoom, colorScheme }}
        traces={plain}
        curves={answers}
        look={FROM_ZERO}
        xUnit=" Hz"
        testId="spectrum"
        isBusy={!isCurrent || isLoading(entries)}
      />
    </>
  );
}
