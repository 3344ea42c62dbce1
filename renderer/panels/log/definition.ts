import { ScrollText } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";
import { plainSchemaName } from "../../ui/topic-choice";
import { LOG_SCHEMAS } from "./read-line";

export const log: PanelDefinition = {
  type: "RosOut",
  formerTypes: ["Log"],
  title: "Log",
  description: "Log lines of the whole recording",
  icon: ScrollText,
  load: () => import("./Log"),
  suggest(topics) {
    const [busiest] = topics
      .filter(({ schemaName }) => LOG_SCHEMAS.includes(plainSchemaName(schemaName)))
      .sort((a, b) => b.messageCount - a.messageCount);
    return busiest ? [{ area: "bottom", config: { topicToRender: busiest.name } }] : [];
  },
};
