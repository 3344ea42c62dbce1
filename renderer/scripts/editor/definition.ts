import { FileCode } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";

export const userScripts: PanelDefinition = {
  type: "NodePlayground",
  formerTypes: ["UserScriptEditor"],
  title: "User Scripts",
  description: "Make new topics from others, in TypeScript",
  icon: FileCode,
  load: async () => (await import("./UserScripts")).loadPanel(),
};
