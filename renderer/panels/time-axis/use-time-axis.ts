import { useMemo, useRef, useState } from "react";
import { useStore, type StoreApi } from "zustand";

import { fromSeconds, fromTime, secondsBetween, toSeconds, toTime } from "../../../engine/time";
import type {
  PanelExtensionContext,
  RenderState,
  SeriesQuery,
  SeriesRange,
} from "../../../extensions-sdk/api";
import type { TimeAxisConfig } from "./config";
import type { Cursors } from "./cursors";
import { within, withRoomToGrow, type ChangeRange } from "./ranges";
import type { Entries } from "./use-series";

export const TIME_AXIS_FIELDS = [
  "startTime",
  "earliestTime",
  "endTime",
  "connection",
  "syncedRange",
  "marks",
] as const;

/** Turns of the wheel come faster than their ranges are shown, so these build on each other. */
const GESTURE_MS = 300;

export interface Mark {
  readonly time: number;
  readonly label: string;
  readonly kind: string;
}

/** Times are seconds from the start. */
export interface TimeAxis {
  readonly range: SeriesRange;
  readonly isZoomed: boolean;
  readonly cursors: StoreApi<Cursors>;
  readonly marks: readonly Mark[];
  readonly changeRange: ChangeRange;
  readonly hover: (time: number | undefined) => void;
  readonly seek: (time: number) => void;
}

/** For each open series, its span if it goes by a stamp, since that may lie off the timeline. */
export function stampedSpans(queries: readonly (SeriesQuery | undefined)[], entries: Entries) {
  return entries.flatMap((entry, index) => {
    const isLogged = queries[index]?.timestampMethod === "receiveTime";
    return entry?.status?.span ? [isLogged ? undefined : entry.status.span] : [];
  });
}

export function useTimeAxis(
  context: PanelExtensionContext,
  { isSynced, followingViewWidth = 0 }: TimeAxisConfig,
  state: Pick<RenderState, (typeof TIME_AXIS_FIELDS)[number]>,
  cursors: StoreApi<Cursors>,
  stamped: readonly (SeriesRange | undefined)[],
): TimeAxis {
  const { startTime, earliestTime, endTime } = state;
  const timeline = {
    start: (startTime && earliestTime && secondsBetween(startTime, earliestTime)) || 0,
    end: (startTime && endTime && secondsBetween(startTime, endTime)) || 0,
  };
  if (state.connection) timeline.end = withRoomToGrow(timeline.start, timeline.end);
  // Stamps from another clock are shown alone, since the timeline would dwarf them.
  const isApart = (span: SeriesRange | undefined) =>
    span && (span.end < timeline.start || span.start > timeline.end);
  const spans = stamped.filter((span) => span !== undefined);
  if (stamped.length === 0 || !stamped.every(isApart)) spans.push(timeline);
  const first = Math.min(...spans.map((span) => span.start));
  const last = Math.max(...spans.map((span) => span.end));
  const whole = { start: first, end: last > first ? last : first + 1 };

  const isFollowing = followingViewWidth > 0;
  const playhead = useStore(cursors, (now) => (isFollowing ? now.playhead : undefined)) ?? first;
  const windowStart = Math.max(first, playhead - followingViewWidth);
  const resting = isFollowing
    ? { start: windowStart, end: windowStart + followingViewWidth }
    : whole;

  const [ownZoom, setOwnZoom] = useState<SeriesRange>();
  const zoom = isSynced ? state.syncedRange : ownZoom;
  const { start, end } = zoom ? (within(zoom, whole) ?? whole) : resting;
  const range = useMemo(() => ({ start, end }), [start, end]);

  const marks = useMemo(
    () =>
      (startTime &&
        state.marks?.map((mark) => ({ ...mark, time: secondsBetween(startTime, mark.time) }))) ??
      [],
    [state.marks, startTime],
  );
  const asked = useRef({ range, at: -Infinity });
  const origin = startTime ? fromTime(startTime) : 0n;
  return {
    range,
    isZoomed: zoom !== undefined,
    cursors,
    marks,
    changeRange(change) {
      const from = performance.now() - asked.current.at < GESTURE_MS ? asked.current.range : range;
      const next = change && (within(change(from), whole) ?? (isFollowing ? whole : undefined));
      asked.current = { range: next ?? resting, at: performance.now() };
      if (isSynced) context.sightline.setSyncedRange(next);
      else setOwnZoom(next);
    },
    hover: (time) => context.setPreviewTime(time === undefined ? time : toSeconds(origin) + time),
    seek: (time) => context.seekPlayback?.(toTime(origin + fromSeconds(time))),
  };
}
