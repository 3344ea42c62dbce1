import { Info } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const sourceInfo: PanelDefinition = {
  type: "SourceInfo",
  title: "Data Source Info",
  description: "Times, topics and message counts",
  icon: Info,
  load: () => import("./SourceInfo"),
};
