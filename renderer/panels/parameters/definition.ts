import { SlidersHorizontal } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const parameters: PanelDefinition = {
  type: "Parameters",
  title: "Parameters",
  description: "Search and change parameters",
  icon: SlidersHorizontal,
  load: () => import("./Parameters"),
};
