import type {
  RenderState,
  SeriesStatus,
  SettingsTree,
  SettingsTreeAction,
  SettingsTreeNode,
} from "../../../extensions-sdk/api";
import type { ChangeConfig } from "../../ui/react-panel";
import { seriesColor } from "../../ui/series-colors";
import {
  addAction,
  choiceField,
  editList,
  flagField,
  numberField,
  removeAction,
  updateConfig,
} from "../../ui/settings";
import { labelOf, newSeries, seriesFields, timeAxisFields } from "../time-axis/config";
import { colorOf, hasLegend, hasXPath, styleOf, type PlotConfig, type PlotPath } from "./config";

/** Each adds its function to the path, where its number can then be changed. */
const TRANSFORMS = {
  "": "Choose…",
  ".@derivative": "Derivative",
  ".@integral": "Integral",
  ".@movingAverage(10)": "Moving average",
  ".@mul(2)": "Scale",
  ".@add(1)": "Offset",
  ".@degrees": "Radians to degrees",
  ".@abs": "Absolute value",
};

const limitField = (label: string, value: number | undefined) =>
  numberField(label, value, { placeholder: "Auto" });

function editPaths(paths: readonly PlotPath[], action: SettingsTreeAction): PlotPath[] {
  const [, key, field] = action.payload.path;
  const path = paths[Number(key)];
  const value = action.action === "update" ? action.payload.value : undefined;
  if (!path || typeof value !== "string" || (field !== "transform" && field !== "style"))
    return editList(paths, action, newSeries(""));
  const edit =
    field === "transform"
      ? { value: path.value + value }
      : { showLine: value !== "points", stepped: value === "step" };
  return paths.with(Number(key), { ...path, ...edit });
}

export function plotSettings(
  config: PlotConfig,
  statuses: readonly (SeriesStatus | undefined)[],
  xError: string | undefined,
  topics: RenderState["topics"],
  change: ChangeConfig<PlotConfig>,
): SettingsTree {
  const seriesNode = (path: PlotPath, index: number): SettingsTreeNode => ({
    label: labelOf(path, index),
    color: colorOf(path, index),
    visible: path.enabled,
    actions: [removeAction("Remove series")],
    fields: {
      ...seriesFields(path, statuses[index], topics),
      transform: choiceField("Transform", "", TRANSFORMS),
      color: { label: "Colour", input: "rgb", value: path.color, placeholder: seriesColor(index) },
      style: choiceField("Style", styleOf(path), { line: "Line", step: "Step", points: "Points" }),
      lineSize: numberField("Thickness", path.lineSize, { placeholder: "1.5", min: 0, step: 0.5 }),
      yAxis: choiceField("Y axis", path.yAxis ?? "left", { left: "Left", right: "Right" }),
    },
  });

  return {
    nodes: {
      paths: {
        label: "Series",
        actions: [addAction("Add series")],
        children: Object.fromEntries(
          config.paths.map((path, index) => [index, seriesNode(path, index)]),
        ),
      },
      xAxis: {
        label: "X axis",
        fields: {
          xAxisVal: choiceField("Shows", config.xAxisVal, {
            timestamp: "Time",
            index: "Array index",
            custom: "Another field, over time",
            currentCustom: "Another field, latest message",
          }),
          xAxisPath: hasXPath(config)
            ? {
                label: "X field",
                input: "messagepath",
                value: config.xAxisPath.value,
                error: xError,
              }
            : undefined,
          ...((config.xAxisVal === "timestamp" || config.xAxisVal === "custom") &&
            timeAxisFields(config)),
          ...(config.xAxisVal !== "timestamp" && {
            minXValue: limitField("X minimum", config.minXValue),
            maxXValue: limitField("X maximum", config.maxXValue),
          }),
          showXAxisLabels: flagField("X numbers", config.showXAxisLabels),
        },
      },
      general: {
        label: "Y axis and legend",
        fields: {
          minYValue: limitField("Y minimum", config.minYValue),
          maxYValue: limitField("Y maximum", config.maxYValue),
          ...(config.paths.some(({ yAxis }) => yAxis === "right") && {
            minY2Value: limitField("Right minimum", config.minY2Value),
            maxY2Value: limitField("Right maximum", config.maxY2Value),
          }),
          showYAxisLabels: flagField("Y numbers", config.showYAxisLabels),
          showLegend: flagField("Legend", hasLegend(config)),
        },
      },
    },

    actionHandler(action) {
      const [node, key] = action.payload.path;
      const value = action.action === "update" ? action.payload.value : undefined;
      if (node === "paths") change(({ paths }) => ({ paths: editPaths(paths, action) }));
      else if (key === "xAxisPath" && typeof value === "string")
        change(({ xAxisPath }) => ({ xAxisPath: { ...xAxisPath, value } }));
      else updateConfig(change)(action);
      if (key === "showLegend" && config.legendDisplay === "none") change({ legendDisplay: "top" });
    },
  };
}
