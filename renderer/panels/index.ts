import type { PanelDefinition } from "../ui/panel-definition";
import { image } from "./image/definition";
import { plot } from "./plot/definition";
import { rawMessages } from "./raw-messages/definition";
import { threeD } from "./three-d/definition";

export const BUILT_IN_PANELS: readonly PanelDefinition[] = [threeD, image, plot, rawMessages];

export function findBuiltInPanel(type: string): PanelDefinition | undefined {
  return BUILT_IN_PANELS.find((panel) => panel.type === type || panel.formerTypes?.includes(type));
}
