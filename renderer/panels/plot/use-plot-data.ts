import { useMemo } from "react";

import type { PanelExtensionContext, SeriesStatus } from "../../../extensions-sdk/api";
import { useConfig, useRenderState } from "../../ui/react-panel";
import { usePathFeed, usePathValues, type PathValues } from "../../ui/use-path-values";
import { useCursors } from "../time-axis/cursors";
import { isLoading, useSeries } from "../time-axis/use-series";
import { stampedSpans, TIME_AXIS_FIELDS, useTimeAxis } from "../time-axis/use-time-axis";
import { configSchema } from "./config";
import { tracesOf } from "./traces";
import { currentCurve, useAccumulatedCurves } from "./use-curves";

const statusOf = ({ query, match }: PathValues): SeriesStatus => ({
  state: query.fault === undefined ? "complete" : "failed",
  error: query.fault,
  sampleCount: match?.values.length ?? 0,
  unstampedCount: 0,
  progress: 1,
});

/** A plot's traces, and their data: series in the engine, or else the latest messages. */
export function usePlotData(context: PanelExtensionContext) {
  const [config, change] = useConfig(context, configSchema);
  const [cursors, feed] = [useCursors(), usePathFeed()];
  const state = useRenderState(
    context,
    [...TIME_AXIS_FIELDS, "topics", "topicTypes", "variables", "source", "colorScheme"],
    {
      fields: [...cursors.fields, ...feed.fields],
      onRender(next) {
        cursors.onRender(next);
        feed.onRender(next);
      },
    },
  );
  const prefix = state.source?.comparison?.prefix;
  const traces = useMemo(
    () => tracesOf(config, prefix, state.topics),
    [config, prefix, state.topics],
  );
  const isLatest = config.xAxisVal === "index" || config.xAxisVal === "currentCustom";
  const [ys, xs] = [traces.map(({ query }) => query), traces.map(({ xQuery }) => xQuery)];
  const entries = useSeries(context.sightline, isLatest ? [] : ys);
  const xEntries = useSeries(context.sightline, isLatest ? [] : xs);
  const axis = useTimeAxis(context, config, state, cursors.store, stampedSpans(ys, entries));
  const accumulated = useAccumulatedCurves(entries, xEntries, axis.range);

  const wanted = isLatest ? [...ys, ...xs] : [];
  const values = usePathValues(
    context,
    feed,
    wanted.map((query) => query ?? { path: "" }),
    state,
  );
  const latest = values.map((each, index) => wanted[index] && each);
  const [latestYs, latestXs] = [latest.slice(0, traces.length), latest.slice(traces.length)];
  const statusesOf = (open: typeof entries, now: typeof latest) =>
    isLatest ? now.map((each) => each && statusOf(each)) : open.map((entry) => entry?.status);
  return {
    ...{ config, change, state, traces, entries, xEntries, axis, isLatest },
    statuses: statusesOf(entries, latestYs),
    xStatus: statusesOf(xEntries, latestXs).find(Boolean),
    curves: isLatest
      ? latestYs.map((y, index) => y && currentCurve(y, latestXs[index]))
      : accumulated.answers,
    isBusy: !accumulated.isCurrent || isLoading([...entries, ...xEntries]),
  };
}
