import type { PanelDefinition } from "../ui/panel-definition";
import { plot } from "./plot/definition";
import { rawMessages } from "./raw-messages/definition";

export const BUILT_IN_PANELS: readonly PanelDefinition[] = [plot, rawMessages];

export function findBuiltInPanel(type: string): PanelDefinition | undefined {
  return BUILT_IN_PANELS.find((panel) => panel.type === type || panel.formerTypes?.includes(type));
}
