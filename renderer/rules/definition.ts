import { ScanSearch } from "lucide-react";

import type { PanelDefinition } from "../ui/panel-definition";

export const rules: PanelDefinition = {
  type: "Rules",
  title: "Rules",
  description: "Find the moments that matter",
  icon: ScanSearch,
  load: async () => (await import("./Rules")).loadPanel(),
};
