import * as z from "zod";

import { optionalNumber, optionalText } from "../../ui/settings";

export const configSchema = z.object({
  disabledTopics: z.array(z.string()).catch([]),
  topicColors: z.record(z.string(), z.string()).catch({}),
  followTopic: z.string().catch(""),
  center: z.looseObject({ lat: z.number(), lon: z.number() }).optional().catch(undefined),
  zoomLevel: optionalNumber,
  /** Foxglove's `layer` is always online, so it counts only once the user has chosen that here. */
  background: z.enum(["grid", "file", "online"]).catch("grid"),
  layer: z.enum(["map", "satellite", "custom"]).catch("map"),
  customTileUrl: z.string().catch(""),
  maxNativeZoom: optionalNumber,
  tileFile: optionalText,
});

export type MapConfig = z.infer<typeof configSchema>;
