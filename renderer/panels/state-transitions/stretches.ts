import type { SeriesPoints, SeriesRange } from "../../../extensions-sdk/api";
import { seriesColor } from "../../ui/series-colors";

export interface Stretch extends SeriesRange {
  readonly label: string;
  readonly color: string;
}

/** A state lasts until the next one or a gap, and the last as far as the series has been read. */
export function stretchesOf(
  points: SeriesPoints | undefined,
  range: SeriesRange,
  readUntil: number,
): Stretch[] {
  const { times = [], values = [], labels = [] } = points ?? {};
  const changes = [...labels.keys()].filter((at) => values[at] !== values[at - 1]);
  return changes
    .flatMap((at, index) => {
      const state = values[at]!;
      if (Number.isNaN(state)) return [];
      const end = times[changes[index + 1] ?? -1] ?? readUntil;
      return { start: times[at]!, end, label: labels[at]!, color: seriesColor(state) };
    })
    .filter(({ start, end }) => start <= range.end && end > range.start);
}
