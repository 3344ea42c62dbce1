import { BUILT_IN_PANELS } from "../panels";
import { rules } from "../rules/definition";
import { userScripts } from "../scripts/editor/definition";
import type { PanelDefinition } from "../ui/panel-definition";

/** With the editors, which belong to the app and so use more than the public API. */
export const APP_PANELS: readonly PanelDefinition[] = [...BUILT_IN_PANELS, userScripts, rules];

export function findBuiltInPanel(type: string): PanelDefinition | undefined {
  return APP_PANELS.find((panel) => panel.type === type || panel.formerTypes?.includes(type));
}
