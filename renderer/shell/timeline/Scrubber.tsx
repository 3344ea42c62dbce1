import { useRef, type PointerEvent as ReactPointerEvent } from "react";

import { originOf } from "../../../engine/playback/state";
import { fromSeconds, toSeconds, type Nanos } from "../../../engine/time";
import { clamp } from "../../../engine/util/numbers";
import { usePreview } from "../../state/panels";
import { useSettings } from "../../state/settings";
import { player, usePlayback } from "../../state/source";
import { trackDrag } from "../../ui/drag";
import { formatTime } from "./time-text";
import styles from "./Timeline.module.css";
import { TimelineMarks } from "./TimelineMarks";

/** The bar. Its keys are the app's playback shortcuts. */
export function Scrubber() {
  const track = useRef<HTMLDivElement>(null);
  const { state } = usePlayback();
  const preview = usePreview(({ time }) => time);
  const timeFormat = useSettings((settings) => settings.timeFormat);
  if (!state) return undefined;

  const { start, end } = state.span;
  const length = Number(end - start);
  const percentAt = (time: Nanos) => (length > 0 ? (Number(time - start) / length) * 100 : 0);
  const previewTime = preview === undefined ? undefined : fromSeconds(preview);
  const showsPreview = previewTime !== undefined && previewTime >= start && previewTime <= end;

  function timeAt({ clientX }: { clientX: number }): Nanos {
    const { left, width } = track.current!.getBoundingClientRect();
    const fraction = clamp((clientX - left) / width, 0, 1);
    return start + BigInt(Math.round(fraction * length));
  }

  function onPointerDown(press: ReactPointerEvent): void {
    const seek = (event: { clientX: number }) => player()?.seek(timeAt(event));
    if (press.button === 0) seek(press);
    trackDrag(press, { move: seek });
  }

  return (
    <div
      className={styles.scrubber}
      role="slider"
      tabIndex={0}
      aria-label="Timeline"
      aria-valuemin={0}
      aria-valuemax={toSeconds(end - start)}
      aria-valuenow={toSeconds(state.time - start)}
      onPointerDown={onPointerDown}
      onPointerMove={(event) => usePreview.setState({ time: toSeconds(timeAt(event)) })}
      onPointerLeave={() => usePreview.setState({ time: undefined })}
    >
      <div ref={track} className={styles.track}>
        <div
          className={styles.played}
          style={{ width: `${Math.max(0, percentAt(state.time))}%` }}
        />
        <TimelineMarks start={start} end={end} />
        {showsPreview && (
          <div className={styles.preview} style={{ left: `${percentAt(previewTime)}%` }}>
            <span>{formatTime(previewTime, originOf(state), timeFormat)}</span>
          </div>
        )}
      </div>
    </div>
  );
}
