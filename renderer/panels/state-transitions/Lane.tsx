import { memo } from "react";

import { clamp } from "../../../engine/util/numbers";
import type { SeriesPoints, SeriesRange } from "../../../extensions-sdk/api";
import { seriesColor } from "../../ui/series-colors";
import { fractionOf } from "../time-axis/ranges";
import styles from "./StateTransitions.module.css";

export interface Stretch extends SeriesRange {
  readonly label: string;
  readonly color: string;
}

const NARROWEST_LABELLED = 14;

/** A state lasts until the next one, and the last as far as the series has been read. */
export function stretchesOf(
  points: SeriesPoints | undefined,
  range: SeriesRange,
  readUntil: number,
): Stretch[] {
  const { times = [], values = [], labels = [] } = points ?? {};
  const changes = [...labels.keys()].filter((at) => values[at] !== values[at - 1]);
  return changes
    .map((at, index) => ({
      start: times[at]!,
      end: times[changes[index + 1] ?? -1] ?? readUntil,
      label: labels[at]!,
      color: seriesColor(values[at]!),
    }))
    .filter(({ start, end }) => start <= range.end && end > range.start);
}

interface LaneProps {
  readonly name: string;
  readonly stretches: readonly Stretch[];
  readonly range: SeriesRange;
  readonly width: number;
}

/** The colours are one gradient, since there may be a change at every pixel. */
export const Lane = memo(function Lane({ name, stretches, range, width }: LaneProps) {
  const pixelOf = (time: number) => clamp(fractionOf(range, time), 0, 1) * width;
  const placed = stretches.map((each) => ({
    ...each,
    left: pixelOf(each.start),
    // A state shorter than a pixel still gets one.
    right: Math.max(pixelOf(each.end), pixelOf(each.start) + 1),
  }));
  const stops = placed.map(({ color, left, right }) => `${color} ${left}px ${right}px`);
  const background = `linear-gradient(90deg, transparent 0, transparent ${placed[0]?.left ?? 0}px, ${stops.join()}, transparent 0)`;
  return (
    <ul className={styles.band} aria-label={name} style={placed.length > 0 ? { background } : {}}>
      {placed
        .filter(({ left, right }) => right - left >= NARROWEST_LABELLED)
        .map(({ start, label, left, right }) => (
          <li key={start} style={{ left, width: right - left }}>
            {label}
          </li>
        ))}
    </ul>
  );
});
