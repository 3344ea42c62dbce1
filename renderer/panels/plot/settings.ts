import type {
  RenderState,
  SeriesStatus,
  SettingsTree,
  SettingsTreeNode,
} from "../../../extensions-sdk/api";
import { convertToField } from "../../ui/convert-to-field";
import type { ChangeConfig } from "../../ui/react-panel";
import { seriesColor } from "../../ui/series-colors";
import { colorOf, labelOf, newPath, type PlotConfig, type PlotPath } from "./config";

export function plotSettings(
  config: PlotConfig,
  statuses: readonly (SeriesStatus | undefined)[],
  topics: RenderState["topics"],
  change: ChangeConfig<PlotConfig>,
): SettingsTree {
  const seriesNode = (path: PlotPath, index: number): SettingsTreeNode => ({
    label: labelOf(path, index),
    color: colorOf(path, index),
    visible: path.enabled,
    actions: [
      { type: "action", id: "remove", label: "Remove series", icon: "Clear", display: "inline" },
    ],
    fields: {
      value: {
        label: "Path",
        input: "messagepath",
        value: path.value,
        validTypes: ["primitive", "time", "duration"],
        error: statuses[index]?.error,
      },
      convertTo: convertToField(topics, path.value, path.convertTo),
      label: { label: "Label", input: "string", value: path.label },
      color: { label: "Colour", input: "rgb", value: path.color, placeholder: seriesColor(index) },
    },
  });

  return {
    nodes: {
      paths: {
        label: "Series",
        actions: [
          { type: "action", id: "add", label: "Add series", icon: "Add", display: "inline" },
        ],
        children: Object.fromEntries(
          config.paths.map((path, index) => [index, seriesNode(path, index)]),
        ),
      },
      general: {
        label: "Display",
        fields: {
          showLegend: { label: "Legend", input: "boolean", value: config.showLegend },
          minYValue: {
            label: "Y minimum",
            input: "number",
            value: config.minYValue,
            placeholder: "Auto",
          },
          maxYValue: {
            label: "Y maximum",
            input: "number",
            value: config.maxYValue,
            placeholder: "Auto",
          },
        },
      },
    },

    actionHandler({ action, payload }) {
      const [node, key = "", field = ""] = payload.path;
      const index = Number(key);
      if (action === "perform-node-action") {
        change(({ paths }) => ({
          paths: payload.id === "add" ? [...paths, newPath("")] : paths.toSpliced(index, 1),
        }));
      } else if (action === "update" && node === "paths") {
        const edit = { [field === "visible" ? "enabled" : field]: payload.value };
        change(({ paths }) => ({
          paths: paths.map((path, at) => (at === index ? { ...path, ...edit } : path)),
        }));
      } else if (action === "update") change({ [key]: payload.value });
    },
  };
}
