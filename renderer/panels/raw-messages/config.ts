import * as z from "zod";

import { optionalText } from "../../ui/settings";

export const PREVIOUS = "previous message";

export const configSchema = z.object({
  topicPath: z.string().catch(""),
  convertTo: optionalText,
  diffEnabled: z.boolean().catch(false),
  diffMethod: z.enum([PREVIOUS, "custom"]).catch(PREVIOUS),
  diffTopicPath: z.string().catch(""),
  showFullMessageForDiff: z.boolean().catch(false),
  expansion: z.enum(["auto", "all", "none"]).catch("auto"),
});

export type RawMessagesConfig = z.infer<typeof configSchema>;
