import { ChartLine, ZoomOut } from "lucide-react";
import {
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useReducer,
  useRef,
  useState,
} from "react";
import { createPortal } from "react-dom";
import { createStore } from "zustand";

import { isQuantity } from "../../../engine/paths/bind";
import { checkPath, pathsBelow } from "../../../engine/paths/suggest";
import { fromSeconds, fromTime, toSeconds, toTime } from "../../../engine/time";
import type { RenderState, SeriesRange, Time } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { usePathDrop } from "../../ui/path-drag";
import { PathInput } from "../../ui/PathInput";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { useSize } from "../../ui/use-size";
import { Chart } from "./chart";
import { colorOf, configSchema, newPath, type PlotPath } from "./config";
import type { Cursors } from "./cursors";
import { Legend } from "./Legend";
import { Overlay } from "./Overlay";
import { PlotData } from "./plot-data";
import styles from "./Plot.module.css";
import { valueRange, within, withRoomToGrow } from "./ranges";
import { plotSettings } from "./settings";

/** Dropping a whole topic should not bury the plot. */
const MOST_SERIES_PER_DROP = 12;

const queryOf = ({ value, convertTo }: PlotPath) => ({ path: value, convertTo });
const secondsBetween = (from: Time, to: Time) => toSeconds(fromTime(to) - fromTime(from));

function cursorsOf({ startTime, currentTime, previewTime }: RenderState): Cursors {
  if (!startTime) return {};
  return {
    playhead: currentTime && secondsBetween(startTime, currentTime),
    preview: previewTime === undefined ? undefined : previewTime - toSeconds(fromTime(startTime)),
  };
}

function Plot({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { paths, minYValue, maxYValue } = config;
  const [cursors] = useState(() => createStore<Cursors>(() => ({})));
  const {
    topics,
    topicTypes,
    variables,
    startTime,
    earliestTime,
    endTime,
    connection,
    colorScheme,
  } = useRenderState(
    context,
    [
      "topics",
      "topicTypes",
      "variables",
      "startTime",
      "earliestTime",
      "endTime",
      "connection",
      "colorScheme",
    ],
    {
      fields: ["currentTime", "previewTime"],
      onRender: (state) => cursors.setState(cursorsOf(state)),
    },
  );

  const [revision, dataChanged] = useReducer((count: number) => count + 1, 0);
  const [data] = useState(() => new PlotData(context.sightline, dataChanged));
  useEffect(
    () => data.setQueries(paths.filter(({ enabled, value }) => enabled && value).map(queryOf)),
    [data, paths],
  );
  const entries = useMemo(
    () => paths.map((path) => (path.enabled && revision > 0 ? data.get(queryOf(path)) : undefined)),
    [data, paths, revision],
  );
  const series = useMemo(() => entries.map((entry) => entry?.series), [entries]);
  const statuses = entries.map((entry) => entry?.status);
  useSettingsTree(context, plotSettings(config, statuses, topics, change));

  const elapsed = (startTime && endTime && secondsBetween(startTime, endTime)) || 1;
  const earliest = (startTime && earliestTime && secondsBetween(startTime, earliestTime)) || 0;
  const duration = connection ? withRoomToGrow(earliest, elapsed) : elapsed;
  const whole = useMemo(
    () => ({ start: earliest, end: duration > earliest ? duration : earliest + 1 }),
    [earliest, duration],
  );
  const [zoom, setZoom] = useState<SeriesRange>();
  const range = zoom ?? whole;
  const changeRange = useCallback(
    (next: ((range: SeriesRange) => SeriesRange) | undefined) =>
      setZoom((now) => next && within(next(now ?? whole), whole)),
    [whole],
  );

  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);
  const [chart, setChart] = useState<Chart>();
  useLayoutEffect(() => {
    const created = new Chart(area.current!);
    setChart(created);
    return () => created.destroy();
  }, []);
  useLayoutEffect(() => {
    if (!chart || size.width === 0) return;
    const lines = entries.flatMap((entry, index) =>
      entry?.points ? { points: entry.points, color: colorOf(paths[index]!, index) } : [],
    );
    const y = valueRange(
      lines.map(({ points }) => points),
      range,
      minYValue,
      maxYValue,
    );
    chart.draw({ x: range, y, lines }, size);
    // The whole width, since the axes' share of it changes with their labels.
    data.setView(range, size.width * devicePixelRatio);
    area.current!.ariaBusy = String(data.isBusy);
  }, [chart, data, entries, paths, range, size, minYValue, maxYValue, colorScheme]);

  const addPaths = (added: readonly string[]) =>
    change((now) => ({ paths: [...now.paths, ...added.map(newPath)] }));
  usePathDrop(context.panelElement, ({ path }) => {
    const type = checkPath(path, topicTypes ?? new Map(), variables ?? new Map());
    if (typeof type === "string" || isQuantity(type)) {
      addPaths([path]);
      return;
    }
    const numbers = pathsBelow({ path, type }).filter(
      (each) => each.type.kind === "number" && !/\.n?sec$/.test(each.path),
    );
    addPaths(numbers.slice(0, MOST_SERIES_PER_DROP).map((each) => each.path));
  });

  const [typed, setTyped] = useState("");
  const origin = startTime ? fromTime(startTime) : 0n;
  const loading = statuses.filter((status) => status?.state === "loading");
  return (
    <>
      <PanelToolbar>
        <PathInput
          aria-label="Add a series"
          placeholder="Add a series: /topic.field"
          aria-invalid={false}
          value={typed}
          topicTypes={topicTypes}
          variables={variables}
          accept={({ type }) => isQuantity(type)}
          onChange={setTyped}
          onCommit={(path) => {
            if (path.trim()) addPaths([path.trim()]);
            setTyped("");
          }}
        />
        <IconButton
          icon={ZoomOut}
          label="Show everything"
          disabled={!zoom}
          onClick={() => changeRange(undefined)}
        />
      </PanelToolbar>
      {config.showLegend && paths.length > 0 && (
        <Legend
          {...{ paths, series, statuses, cursors }}
          onChange={(next) => change({ paths: next })}
        />
      )}
      <div className={styles.body}>
        <div
          ref={area}
          className={styles.chart}
          data-testid="chart"
          data-empty={paths.length === 0 ? "" : undefined}
        />
        {paths.length === 0 && (
          <EmptyState icon={ChartLine} title="Nothing is plotted yet">
            Type a field’s path above, or drag one here from the topic list.
          </EmptyState>
        )}
        {loading.length > 0 && (
          <progress
            className={styles.progress}
            aria-label="Loading"
            value={Math.min(...loading.map((it) => it!.progress))}
          />
        )}
      </div>
      {chart &&
        createPortal(
          <Overlay
            {...{ range, paths, series, cursors }}
            onRange={changeRange}
            onHover={(time) =>
              context.setPreviewTime(time === undefined ? undefined : toSeconds(origin) + time)
            }
            onSeek={(time) => context.seekPlayback?.(toTime(origin + fromSeconds(time)))}
          />,
          chart.overlay,
        )}
    </>
  );
}

export const initPanel = reactPanel(Plot);
