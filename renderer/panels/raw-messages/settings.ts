import type { RenderState, SettingsTreeFields } from "../../../extensions-sdk/api";
import { convertToField } from "../../ui/convert-to-field";
import { choiceField, flagField } from "../../ui/settings";
import { PREVIOUS, type RawMessagesConfig } from "./config";

export function settingsFields(
  config: RawMessagesConfig,
  topics: RenderState["topics"],
): SettingsTreeFields {
  const { topicPath, convertTo, diffEnabled, diffMethod, diffTopicPath } = config;
  return {
    topicPath: { label: "Path", input: "messagepath", value: topicPath },
    convertTo: convertToField(topics, topicPath, convertTo),
    diffEnabled: flagField("Compare", diffEnabled),
    ...(diffEnabled && {
      diffMethod: choiceField("With", diffMethod, {
        [PREVIOUS]: "Previous message",
        custom: "Another path",
      }),
      diffTopicPath:
        diffMethod === PREVIOUS
          ? undefined
          : { label: "Other path", input: "messagepath", value: diffTopicPath },
      showFullMessageForDiff: flagField("Unchanged fields", config.showFullMessageForDiff),
    }),
  };
}
