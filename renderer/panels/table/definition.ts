import { Table2 } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const table: PanelDefinition = {
  type: "Table",
  title: "Table",
  description: "An array of messages as rows",
  icon: Table2,
  load: () => import("./Table"),
};
