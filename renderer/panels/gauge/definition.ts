import { Gauge } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const gauge: PanelDefinition = {
  type: "Gauge",
  title: "Gauge",
  description: "A number on a dial",
  icon: Gauge,
  load: () => import("./Gauge"),
};
