import { SlidersVertical } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const variableSlider: PanelDefinition = {
  type: "GlobalVariableSliderPanel",
  title: "Variable Slider",
  description: "Set a variable by dragging",
  icon: SlidersVertical,
  load: () => import("./VariableSlider"),
};
