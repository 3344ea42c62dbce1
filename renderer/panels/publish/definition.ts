import { Send } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const publish: PanelDefinition = {
  type: "Publish",
  title: "Publish",
  description: "Send a message to a robot",
  icon: Send,
  load: () => import("./Publish"),
};
