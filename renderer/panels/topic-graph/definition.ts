import { Waypoints } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const topicGraph: PanelDefinition = {
  type: "TopicGraph",
  title: "Topic Graph",
  description: "Which nodes publish and subscribe to what",
  icon: Waypoints,
  load: () => import("./TopicGraph"),
};
