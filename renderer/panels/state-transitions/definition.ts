import { ChartGantt } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const stateTransitions: PanelDefinition = {
  type: "StateTransitions",
  title: "State Transitions",
  description: "When modes, flags and text change",
  icon: ChartGantt,
  load: () => import("./StateTransitions"),
};
