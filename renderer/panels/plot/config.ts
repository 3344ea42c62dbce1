import * as z from "zod";

import { seriesColor } from "../../ui/series-colors";
import { optionalNumber, optionalText } from "../../ui/settings";
import { seriesSchema, timeAxisShape } from "../time-axis/config";

const optionalFlag = z.boolean().optional().catch(undefined);

const pathSchema = seriesSchema.extend({
  color: optionalText,
  lineSize: optionalNumber,
  showLine: optionalFlag,
  stepped: optionalFlag,
  yAxis: z.enum(["left", "right"]).optional().catch(undefined),
});

export const configSchema = z.object({
  ...timeAxisShape,
  paths: z.array(pathSchema).catch([]),
  xAxisVal: z.enum(["timestamp", "index", "custom", "currentCustom"]).catch("timestamp"),
  xAxisPath: z.looseObject({ value: z.string() }).catch({ value: "" }),
  minXValue: optionalNumber,
  maxXValue: optionalNumber,
  minYValue: optionalNumber,
  maxYValue: optionalNumber,
  minY2Value: optionalNumber,
  maxY2Value: optionalNumber,
  showXAxisLabels: z.boolean().catch(true),
  showYAxisLabels: z.boolean().catch(true),
  showLegend: z.boolean().catch(true),
  legendDisplay: optionalText,
  showCompared: z.boolean().catch(false),
  showStatistics: z.boolean().catch(false),
  showSpectrum: z.boolean().catch(false),
});

export type PlotPath = z.infer<typeof pathSchema>;
export type PlotConfig = z.infer<typeof configSchema>;
export type LineStyle = "line" | "step" | "points";

export const colorOf = (path: PlotPath, index: number) => path.color ?? seriesColor(index);
export const styleOf = ({ showLine, stepped }: PlotPath): LineStyle =>
  showLine === false ? "points" : stepped ? "step" : "line";
export const hasLegend = (config: PlotConfig) =>
  config.showLegend && config.legendDisplay !== "none";
export const hasXPath = ({ xAxisVal }: PlotConfig) =>
  xAxisVal === "custom" || xAxisVal === "currentCustom";
