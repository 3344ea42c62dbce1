import { Braces } from "lucide-react";

import { quoteTopic } from "../../../engine/paths/parse";
import type { PanelDefinition } from "../../ui/panel-definition";

export const rawMessages: PanelDefinition = {
  type: "RawMessages",
  title: "Raw Messages",
  description: "Every field of a topic's latest message",
  icon: Braces,
  load: () => import("./RawMessages"),
  suggest(topics) {
    const [busiest] = topics
      .filter(({ type }) => type)
      .sort((a, b) => b.messageCount - a.messageCount);
    const topicPath = busiest ? quoteTopic(busiest.name) : "";
    return [{ area: "bottom", config: { topicPath }, isSpare: true }];
  },
};
