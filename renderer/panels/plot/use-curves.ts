import { useCallback } from "react";

import { toNumber } from "../../../engine/paths/functions";
import { isList } from "../../../engine/util/values";
import type { Series, SeriesCurve, SeriesRange } from "../../../extensions-sdk/api";
import type { PathValues } from "../../ui/use-path-values";
import { useAnswers, type Entries } from "../time-axis/use-series";

/** Each series against its x series, over a stretch of time. */
export function useAccumulatedCurves(entries: Entries, xEntries: Entries, range: SeriesRange) {
  const ask = useCallback(
    (series: Series, index: number) => {
      const x = xEntries[index]?.series;
      return x && series.against(x, range);
    },
    [xEntries, range],
  );
  return useAnswers(entries, ask);
}

function numbersIn({ match }: PathValues): Float64Array {
  const values = (match?.values ?? []).flatMap((value) => (isList(value) ? [...value] : [value]));
  return Float64Array.from(values, (value) => toNumber(value) ?? NaN);
}

/** The values of one message, against those of `x` or else against their indexes. */
export function currentCurve(y: PathValues, x: PathValues | undefined): SeriesCurve {
  const ys = numbersIn(y);
  const xs = x ? numbersIn(x) : ys.map((_, index) => index);
  const length = Math.min(xs.length, ys.length);
  return {
    x: xs.subarray(0, length),
    y: ys.subarray(0, length).map((value, index) => (Number.isFinite(xs[index]) ? value : NaN)),
  };
}
