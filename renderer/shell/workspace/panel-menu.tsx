import { Braces, Columns2, Pencil, Replace, Rows2, X } from "lucide-react";

import { removePanel, replacePanel, splitPanel } from "../../layout/edit";
import type { PanelId } from "../../layout/model";
import { editLayout } from "../../state/layouts";
import { usePanels } from "../../state/panels";
import { showDialog } from "../../state/shell";
import type { MenuEntries } from "../../ui/Menu";
import { PanelJsonDialog } from "../dialogs/layout-dialogs";
import { panelMenu } from "../panel-catalog";

export function panelActions(id: PanelId, rename?: () => void): MenuEntries {
  const split = (side: "right" | "bottom") => () => {
    usePanels.setState({ maximized: undefined });
    editLayout((layout) => splitPanel(layout, id, side));
  };
  return [
    { label: "Split right", icon: Columns2, onSelect: split("right") },
    { label: "Split down", icon: Rows2, onSelect: split("bottom") },
    {
      label: "Change panel",
      icon: Replace,
      submenu: panelMenu((type) => editLayout((layout) => replacePanel(layout, id, type))),
    },
    "separator",
    rename !== undefined && { label: "Rename", icon: Pencil, onSelect: rename },
    {
      label: "Import or export settings…",
      icon: Braces,
      onSelect: () => showDialog(<PanelJsonDialog id={id} />),
    },
    "separator",
    {
      label: "Close panel",
      icon: X,
      onSelect: () => editLayout((layout) => removePanel(layout, id)),
    },
  ];
}
