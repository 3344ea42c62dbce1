import * as z from "zod";

import { seriesColor } from "../../ui/series-colors";

const optionalText = z.string().optional().catch(undefined);
/** Older layouts have numbers as text, and "" for none. */
const limit = z
  .union([z.number(), z.string().trim().min(1).transform(Number).pipe(z.number())])
  .optional()
  .catch(undefined);

const pathSchema = z.looseObject({
  value: z.string().catch(""),
  enabled: z.boolean().catch(true),
  label: optionalText,
  color: optionalText,
  convertTo: optionalText,
});

export const configSchema = z.object({
  paths: z.array(pathSchema).catch([]),
  minYValue: limit,
  maxYValue: limit,
  showLegend: z.boolean().catch(true),
});

export type PlotPath = z.infer<typeof pathSchema>;
export type PlotConfig = z.infer<typeof configSchema>;

export const newPath = (value: string): PlotPath => ({ value, enabled: true });
export const colorOf = (path: PlotPath, index: number) => path.color ?? seriesColor(index);
export const labelOf = (path: PlotPath, index: number) =>
  path.label || path.value || `Series ${index + 1}`;
