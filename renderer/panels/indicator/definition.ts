import { Lightbulb } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const indicator: PanelDefinition = {
  type: "Indicator",
  title: "Indicator",
  description: "A colour and a label, chosen by rules",
  icon: Lightbulb,
  load: () => import("./Indicator"),
};
