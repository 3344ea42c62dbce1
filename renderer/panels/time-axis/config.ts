// What Plot and State Transitions both save, and its settings.
import * as z from "zod";

import type {
  RenderState,
  SeriesQuery,
  SeriesStatus,
  SettingsTreeFields,
} from "../../../extensions-sdk/api";
import { convertToField } from "../../ui/convert-to-field";
import { plural } from "../../ui/format";
import {
  choiceField,
  flagField,
  numberField,
  optionalNumber,
  optionalText,
} from "../../ui/settings";

export const seriesSchema = z.looseObject({
  value: z.string().catch(""),
  enabled: z.boolean().catch(true),
  label: optionalText,
  convertTo: optionalText,
  timestampMethod: z
    .enum(["receiveTime", "publishTime", "headerStamp", "customField"])
    .optional()
    .catch(undefined),
  timestampPath: optionalText,
});

export const timeAxisShape = {
  isSynced: z.boolean().catch(true),
  followingViewWidth: optionalNumber,
};

export type SeriesConfig = z.infer<typeof seriesSchema>;
export type TimeAxisConfig = z.infer<z.ZodObject<typeof timeAxisShape>>;

export const newSeries = (value: string) => ({ value, enabled: true });
export const labelOf = (path: SeriesConfig, index: number) =>
  path.label || path.value || `Series ${index + 1}`;

export function queryOf(path: SeriesConfig): SeriesQuery {
  const { value, convertTo, timestampMethod = "receiveTime", timestampPath } = path;
  return { path: value, convertTo, timestampMethod, timestampPath };
}

export function stampNote(status: Partial<SeriesStatus> | undefined): string | undefined {
  if (!status?.unstampedCount) return undefined;
  return `Log time stands in for a missing or zero stamp in ${plural(status.unstampedCount, "message")}`;
}

export function skipNote(status: Partial<SeriesStatus> | undefined): string | undefined {
  if (!status?.malformedCount) return undefined;
  return `Skipped ${plural(status.malformedCount, "malformed message")}; see Problems`;
}

export function seriesFields(
  path: SeriesConfig,
  status: SeriesStatus | undefined,
  topics: RenderState["topics"],
): SettingsTreeFields {
  const validTypes = ["primitive", "time", "duration"];
  const clock = choiceField("Time", path.timestampMethod ?? "receiveTime", {
    receiveTime: "Log time",
    publishTime: "Publish time",
    headerStamp: "Header stamp",
    customField: "Another field",
  });
  return {
    value: {
      label: "Path",
      input: "messagepath",
      value: path.value,
      validTypes,
      error: status?.error,
    },
    convertTo: convertToField(topics, path.value, path.convertTo),
    label: { label: "Label", input: "string", value: path.label },
    timestampMethod: { ...clock, help: stampNote(status) },
    timestampPath:
      path.timestampMethod === "customField"
        ? { label: "Time field", input: "messagepath", value: path.timestampPath, validTypes }
        : undefined,
  };
}

export function timeAxisFields(config: TimeAxisConfig): SettingsTreeFields {
  return {
    followingViewWidth: numberField("Window (s)", config.followingViewWidth, {
      placeholder: "Everything",
      min: 0,
      help: "Shows this many seconds up to the playhead",
    }),
    isSynced: flagField("Sync zoom", config.isSynced, "Zooms and pans with other synced panels"),
  };
}
