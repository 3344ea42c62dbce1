import { memo } from "react";

import type { TimeSpan } from "../../../engine/source/source";
import { useMarks } from "../../state/marks";
import { player } from "../../state/source";
import styles from "./Timeline.module.css";

/** Marks closer together than one of these parts of the bar are drawn as one. */
const PLACES = 400;

export const TimelineMarks = memo(function TimelineMarks({ start, end }: TimeSpan) {
  const marks = useMarks((state) => state.marks).filter(({ time }) => time >= start && time <= end);
  const fractionAt = (time: bigint) =>
    end > start ? Number(time - start) / Number(end - start) : 0;
  const groups = Map.groupBy(
    marks,
    ({ time, kind }) => `${kind} ${Math.round(fractionAt(time) * PLACES)}`,
  );
  return [...groups].map(([key, group]) => {
    const { time, label, kind } = group[0]!;
    return (
      <div
        key={key}
        className={styles.mark}
        data-mark={kind}
        title={group.length > 1 ? `${label}, and ${group.length - 1} more` : label}
        style={{ left: `${fractionAt(time) * 100}%` }}
        onPointerDown={(press) => {
          press.stopPropagation();
          player()?.seek(time);
        }}
      />
    );
  });
});
