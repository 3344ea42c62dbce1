import { memo, type ReactNode } from "react";
import { useStore } from "zustand";

import { firstIndexWhere } from "../../../engine/util/search";
import type { SeriesRange } from "../../../extensions-sdk/api";
import { formatNumber } from "../../ui/format";
import { Overlay, type Spot } from "./Overlay";
import styles from "./Overlay.module.css";
import { fractionOf, lengthOf, percentOf, valueAt } from "./ranges";
import type { Reading } from "./Tooltip";
import type { Mark, TimeAxis } from "./use-time-axis";

const MOST_MARKS_DRAWN = 200;
const MOST_MARKS_NAMED = 4;
const MARK_REACH_PIXELS = 5;

const markColor = ({ kind }: Mark) => (kind === "hit" ? "var(--error)" : "var(--success)");

function marksIn(marks: readonly Mark[], { start, end }: SeriesRange): readonly Mark[] {
  return marks.slice(
    firstIndexWhere(marks.length, (index) => marks[index]!.time >= start),
    firstIndexWhere(marks.length, (index) => marks[index]!.time > end),
  );
}

/** For a tooltip: the marks under the pointer. */
export function markReadings({ marks, range }: TimeAxis, { x, width }: Spot): Reading[] {
  const [time, reach] = [valueAt(range, x), (lengthOf(range) * MARK_REACH_PIXELS) / width];
  return marksIn(marks, { start: time - reach, end: time + reach })
    .slice(0, MOST_MARKS_NAMED)
    .map((mark) => ({
      color: markColor(mark),
      label: mark.label,
      detail: `${formatNumber(mark.time, 9)} s`,
    }));
}

const Marks = memo(function Marks({ marks, range }: Pick<TimeAxis, "marks" | "range">) {
  const inView = marksIn(marks, range);
  const slotOf = ({ time }: Mark) => Math.round(fractionOf(range, time) * MOST_MARKS_DRAWN);
  const drawn = new Map(inView.map((mark) => [`${slotOf(mark)} ${mark.kind}`, mark]));
  return (
    <div className={styles.marks} data-testid="marks" data-count={inView.length}>
      {[...drawn].map(([slot, mark]) => (
        <i key={slot} style={{ left: percentOf(range, mark.time), color: markColor(mark) }} />
      ))}
    </div>
  );
});

function CursorLines({ cursors, range }: Pick<TimeAxis, "cursors" | "range">) {
  const { playhead, preview } = useStore(cursors);
  const line = (time: number | undefined, className: string | undefined) =>
    time !== undefined && <div className={className} style={{ left: percentOf(range, time) }} />;
  return (
    <>
      {line(playhead, styles.playhead)}
      {line(preview, styles.preview)}
    </>
  );
}

interface TimeOverlayProps {
  readonly axis: TimeAxis;
  readonly children: (hover: Spot | undefined) => ReactNode;
}

/** An overlay with the playhead, the hovered time and the marks. A click seeks. */
export function TimeOverlay({ axis, children }: TimeOverlayProps) {
  const { range, marks, cursors } = axis;
  return (
    <Overlay
      range={range}
      onRange={axis.changeRange}
      onHover={axis.hover}
      onClick={({ x }) => axis.seek(valueAt(range, x))}
    >
      {(hover) => (
        <>
          <Marks {...{ marks, range }} />
          <CursorLines {...{ cursors, range }} />
          {children(hover)}
        </>
      )}
    </Overlay>
  );
}
