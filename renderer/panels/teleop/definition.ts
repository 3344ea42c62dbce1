import { Gamepad2 } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const teleop: PanelDefinition = {
  type: "Teleop",
  title: "Teleop",
  description: "Drive a robot with buttons or keys",
  icon: Gamepad2,
  load: () => import("./Teleop"),
};
