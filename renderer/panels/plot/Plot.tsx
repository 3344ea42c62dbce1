import {
  AudioLines,
  ChartLine,
  Download,
  GitCompareArrows,
  RulerDimensionLine,
  Sigma,
  ZoomOut,
} from "lucide-react";
import { useRef, useState } from "react";

import type { SeriesRange } from "../../../extensions-sdk/api";
import { Button, IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { Menu } from "../../ui/Menu";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { usePathDrop } from "../../ui/path-drag";
import { reactPanel, useSettingsTree, type PanelProps } from "../../ui/react-panel";
import { useSize } from "../../ui/use-size";
import { AddSeries } from "../time-axis/AddSeries";
import { newSeries } from "../time-axis/config";
import { valueAt } from "../time-axis/ranges";
import { SeriesNotice, type Remapping } from "../time-axis/SeriesNotice";
import { hasLegend, hasXPath } from "./config";
import { CurveChart } from "./CurveChart";
import { saveCurves, savePicture, saveSeries } from "./export";
import { Legend } from "./Legend";
import { Measurements, RulerHandles, type Rulers } from "./Measurements";
import styles from "./Plot.module.css";
import { plotSettings } from "./settings";
import { Spectrum } from "./Spectrum";
import { TimeChart } from "./TimeChart";
import { isPlottable, seriesIn } from "./traces";
import { usePlotData } from "./use-plot-data";

function Plot({ context }: PanelProps) {
  const data = usePlotData(context);
  const { config, change, state, traces, entries, xEntries, axis, statuses, xStatus, curves } =
    data;
  const { topics, topicTypes, variables, colorScheme, source } = state;
  const { paths, xAxisPath, showCompared, showStatistics, showSpectrum } = config;
  const isOverTime = config.xAxisVal === "timestamp";
  const [rulers, setRulers] = useState<Rulers>();
  const [curveZoom, setCurveZoom] = useState<{ zoom?: SeriesRange; of: string }>();
  const xKey = config.xAxisVal + xAxisPath.value;
  const zoom = curveZoom?.of === xKey ? curveZoom.zoom : undefined;
  const { width } = useSize(useRef(context.panelElement));
  useSettingsTree(context, plotSettings(config, statuses, xStatus?.error, topics, change));

  const add = (path: string) =>
    change((now) => ({ paths: [...now.paths, ...seriesIn(path, state).map(newSeries)] }));
  usePathDrop(context.panelElement, ({ path }) => add(path));
  const remapping: Remapping = {
    topicTypes,
    variables,
    onRemap: (remap) =>
      change({ paths: paths.map(remap), ...(xAxisPath.value && { xAxisPath: remap(xAxisPath) }) }),
  };

  const lacksX = hasXPath(config) && !xAxisPath.value;
  const isEmpty = paths.length === 0 || lacksX;
  const exports = [
    {
      label: "Visible data as CSV",
      onSelect: () =>
        data.isLatest
          ? saveCurves(traces, curves)
          : void saveSeries(traces, entries, xEntries, axis.range),
    },
    { label: "Picture as PNG", onSelect: () => void savePicture(context.panelElement, traces) },
  ];
  const loading = statuses.filter((status) => status?.state === "loading");
  const series = { traces, entries, axis };

  function body() {
    if (paths.length === 0) {
      return (
        <EmptyState icon={ChartLine} title="Nothing is plotted yet">
          Type a field’s path above, or drag one here from the topic list.
        </EmptyState>
      );
    }
    if (lacksX) {
      const open = <Button onClick={() => context.sightline.openSettings()}>Open settings</Button>;
      return <EmptyState icon={ChartLine} title="Choose a field for the x axis" actions={open} />;
    }
    if (!isOverTime) {
      return (
        <>
          <CurveChart
            {...{ traces, curves, axis, zoom, colorScheme }}
            look={config}
            isBusy={data.isBusy}
            onZoom={(next) => setCurveZoom({ zoom: next, of: xKey })}
          />
          <p className={styles.xTitle}>
            {hasXPath(config) ? xAxisPath.value : "Index"}
            <SeriesNotice path={xAxisPath.value} status={xStatus} {...remapping} />
          </p>
        </>
      );
    }
    return (
      <>
        <TimeChart {...series} {...{ width, colorScheme }} look={config}>
          {rulers && <RulerHandles rulers={rulers} range={axis.range} onChange={setRulers} />}
        </TimeChart>
        {showSpectrum && <Spectrum {...series} colorScheme={colorScheme} />}
        {(rulers ?? showStatistics) && (
          <Measurements {...series} rulers={rulers} hasStatistics={showStatistics} />
        )}
      </>
    );
  }

  return (
    <>
      <PanelToolbar>
        <AddSeries {...{ topicTypes, variables }} accept={isPlottable} onAdd={add} />
        {source?.comparison && (
          <IconButton
            icon={GitCompareArrows}
            label="Overlay the compared recording"
            pressed={showCompared}
            onClick={() => change({ showCompared: !showCompared })}
          />
        )}
        {isOverTime && !isEmpty && (
          <>
            <IconButton
              icon={RulerDimensionLine}
              label="Measure between two cursors"
              pressed={rulers !== undefined}
              onClick={() =>
                setRulers(
                  rulers ? undefined : [valueAt(axis.range, 0.25), valueAt(axis.range, 0.75)],
                )
              }
            />
            <IconButton
              icon={Sigma}
              label="Statistics"
              pressed={showStatistics}
              onClick={() => change({ showStatistics: !showStatistics })}
            />
            <IconButton
              icon={AudioLines}
              label="Spectrum (FFT)"
              pressed={showSpectrum}
              onClick={() => change({ showSpectrum: !showSpectrum })}
            />
          </>
        )}
        <Menu entries={exports} align="end">
          <IconButton icon={Download} label="Export the plot" disabled={isEmpty} />
        </Menu>
        <IconButton
          icon={ZoomOut}
          label="Show everything"
          disabled={!axis.isZoomed && !zoom}
          onClick={() => {
            setCurveZoom(undefined);
            axis.changeRange(undefined);
          }}
        />
      </PanelToolbar>
      {hasLegend(config) && paths.length > 0 && (
        <Legend
          {...{ paths, traces, entries, statuses, remapping }}
          cursors={axis.cursors}
          onChange={(next) => change({ paths: next })}
        />
      )}
      {body()}
      {loading.length > 0 && (
        <progress
          className={styles.progress}
          aria-label="Loading"
          value={Math.min(...loading.map((it) => it!.progress))}
        />
      )}
    </>
  );
}

export const initPanel = reactPanel(Plot);
