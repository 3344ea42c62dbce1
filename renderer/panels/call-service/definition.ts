import { PhoneCall } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const callService: PanelDefinition = {
  type: "CallService",
  title: "Service Call",
  description: "Call a robot's service and see its answer",
  icon: PhoneCall,
  load: () => import("./CallService"),
};
