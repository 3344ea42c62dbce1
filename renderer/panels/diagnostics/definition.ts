import { HeartPulse, Stethoscope } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const diagnosticSummary: PanelDefinition = {
  type: "DiagnosticSummary",
  title: "Diagnostics Summary",
  description: "The health of every component",
  icon: HeartPulse,
  load: () => import("./Summary"),
};

export const diagnosticDetail: PanelDefinition = {
  type: "DiagnosticStatusPanel",
  title: "Diagnostics Detail",
  description: "The values that a component reports",
  icon: Stethoscope,
  load: () => import("./Detail"),
};
