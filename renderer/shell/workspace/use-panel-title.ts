import { configOf, panelType, type PanelId } from "../../layout/model";
import { customTitle } from "../../layout/shell-keys";
import { useExtensions } from "../../state/extensions";
import { useLayouts } from "../../state/layouts";
import { usePanels } from "../../state/panels";
import { describePanel } from "../panel-catalog";

/** The user's title, else the panel's own, else the name of its kind. */
export function usePanelTitle(id: PanelId) {
  const extensions = useExtensions((state) => state.extensions);
  const kind = describePanel(panelType(id), extensions);
  const custom = useLayouts(({ current }) => customTitle(configOf(current.layout, id)));
  const fallback = usePanels(({ statuses }) => statuses.get(id)?.defaultTitle) || kind.title;
  return { kind, custom, fallback, title: custom ?? fallback };
}
