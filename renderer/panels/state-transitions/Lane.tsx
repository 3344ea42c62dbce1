import { memo } from "react";

import { clamp } from "../../../engine/util/numbers";
import type { SeriesRange } from "../../../extensions-sdk/api";
import { fractionOf } from "../time-axis/ranges";
import styles from "./StateTransitions.module.css";
import type { Stretch } from "./stretches";

const NARROWEST_LABELLED = 14;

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
  const stops = placed.map(({ color, left, right }, at) => {
    const followsGap = left > (placed[at - 1]?.right ?? 0);
    return `${followsGap ? `transparent 0 ${left}px, ` : ""}${color} ${left}px ${right}px`;
  });
  const background = `linear-gradient(90deg, ${stops.join()}, transparent 0)`;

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
