import { ChartGantt, ZoomOut } from "lucide-react";
import { useCallback, useMemo, useRef } from "react";
import * as z from "zod";

import { isQuantity } from "../../../engine/paths/bind";
import { secondsBetween } from "../../../engine/time";
import type { Series, SeriesRange } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { formatNumber } from "../../ui/format";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { usePathDrop } from "../../ui/path-drag";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { addAction, editList, removeAction, updateConfig } from "../../ui/settings";
import { useSize } from "../../ui/use-size";
import { AddSeries } from "../time-axis/AddSeries";
import {
  labelOf,
  newSeries,
  queryOf,
  seriesFields,
  seriesSchema,
  timeAxisFields,
  timeAxisShape,
} from "../time-axis/config";
import { useCursors } from "../time-axis/cursors";
import type { Spot } from "../time-axis/Overlay";
import { lengthOf, percentOf, valueAt } from "../time-axis/ranges";
import { SeriesNotice } from "../time-axis/SeriesNotice";
import { markReadings, TimeOverlay } from "../time-axis/TimeOverlay";
import { Tooltip } from "../time-axis/Tooltip";
import { useAnswers, useSeries } from "../time-axis/use-series";
import { stampedSpans, TIME_AXIS_FIELDS, useTimeAxis } from "../time-axis/use-time-axis";
import { Lane } from "./Lane";
import styles from "./StateTransitions.module.css";
import { stretchesOf } from "./stretches";

const configSchema = z.object({ ...timeAxisShape, paths: z.array(seriesSchema).catch([]) });
const TICK_SPACING = 80;
/** On each side of the lanes, as in the style sheet. */
const MARGIN = 16;

/** Round times, about TICK_SPACING apart. */
function ticksOf(range: SeriesRange, width: number): number[] {
  const least = (lengthOf(range) * TICK_SPACING) / width;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(range.start / step);
  const length = Math.floor(range.end / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function StateTransitions({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { paths } = config;
  const cursors = useCursors();
  const state = useRenderState(
    context,
    [...TIME_AXIS_FIELDS, "topics", "topicTypes", "variables"],
    cursors,
  );
  const { topics, topicTypes, variables, startTime, endTime } = state;
  const queries = paths.map((path) =>
    path.enabled && path.value ? { ...queryOf(path), asStates: true } : undefined,
  );
  const entries = useSeries(context.sightline, queries);
  const axis = useTimeAxis(context, config, state, cursors.store, stampedSpans(queries, entries));
  const { range } = axis;
  const width = Math.max(1, useSize(useRef(context.panelElement)).width - 2 * MARGIN);
  const view = useCallback((series: Series) => series.view(range, width), [range, width]);
  const { answers } = useAnswers(entries, view);
  const duration = startTime && endTime ? secondsBetween(startTime, endTime) : 0;
  const lanes = useMemo(
    () =>
      answers.map((points, index) => {
        const { state: loaded, progress = 0 } = entries[index]?.status ?? {};
        return stretchesOf(points, range, loaded === "loading" ? progress * duration : Infinity);
      }),
    [answers, entries, range, duration],
  );

  const add = (path: string) => change((now) => ({ paths: [...now.paths, newSeries(path)] }));
  usePathDrop(context.panelElement, ({ path }) => add(path));
  const seriesNodes = paths.map((path, index) => ({
    label: labelOf(path, index),
    visible: path.enabled,
    actions: [removeAction("Remove series")],
    fields: seriesFields(path, entries[index]?.status, topics),
  }));
  useSettingsTree(context, {
    nodes: {
      paths: {
        label: "Series",
        actions: [addAction("Add series")],
        children: Object.fromEntries(seriesNodes.entries()),
      },
      general: { label: "Time axis", fields: timeAxisFields(config) },
    },
    actionHandler(action) {
      if (action.payload.path[0] !== "paths") updateConfig(change)(action);
      else change((now) => ({ paths: editList(now.paths, action, newSeries("")) }));
    },
  });

  function readingsAt(hover: Spot) {
    const time = valueAt(range, hover.x);
    const states = lanes.flatMap((stretches, index) => {
      const now = stretches.findLast(({ start, end }) => start <= time && time < end);
      if (!now) return [];
      return { color: now.color, label: labelOf(paths[index]!, index), value: now.label };
    });
    return [...markReadings(axis, hover), ...states];
  }

  return (
    <>
      <PanelToolbar>
        <AddSeries
          {...{ topicTypes, variables }}
          accept={({ type }) => isQuantity(type)}
          onAdd={add}
        />
        <IconButton
          icon={ZoomOut}
          label="Show everything"
          disabled={!axis.isZoomed}
          onClick={() => axis.changeRange(undefined)}
        />
      </PanelToolbar>
      {paths.length === 0 ? (
        <EmptyState icon={ChartGantt} title="No states are shown yet">
          Type the path of a mode, flag or text above, or drag one here from the topic list.
        </EmptyState>
      ) : (
        <>
          <div className={styles.scroller} tabIndex={0}>
            <div className={styles.lanes} style={{ width }}>
              {paths.map(
                (path, index) =>
                  path.enabled && (
                    <div key={index} className={styles.lane}>
                      <p>
                        <span>{labelOf(path, index)}</span>
                        <SeriesNotice
                          {...{ topicTypes, variables }}
                          path={path.value}
                          status={entries[index]?.status}
                          onRemap={(remap) => change({ paths: paths.map(remap) })}
                        />
                      </p>
                      <Lane
                        name={labelOf(path, index)}
                        stretches={lanes[index]!}
                        {...{ range, width }}
                      />
                    </div>
                  ),
              )}
              <TimeOverlay axis={axis}>
                {(hover) => hover && <Tooltip x={hover.x} readings={readingsAt(hover)} />}
              </TimeOverlay>
            </div>
          </div>
          <div className={styles.ticks}>
            {ticksOf(range, width).map((tick) => (
              <span key={tick} style={{ left: percentOf(range, tick) }}>
                {formatNumber(tick, 12)} s
              </span>
            ))}
          </div>
        </>
      )}
    </>
  );
}

export const initPanel = reactPanel(StateTransitions);
