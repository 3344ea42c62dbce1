import { EllipsisVertical, Maximize2, Minimize2, SlidersHorizontal } from "lucide-react";
import { useState, type PointerEvent } from "react";

import { setConfig } from "../../layout/edit";
import { configOf, type PanelId } from "../../layout/model";
import { withTitle } from "../../layout/shell-keys";
import { editLayout } from "../../state/layouts";
import { openPanelSettings, usePanels } from "../../state/panels";
import { useSettings } from "../../state/settings";
import { IconButton } from "../../ui/Button";
import { RenameInput } from "../../ui/inputs";
import { Menu } from "../../ui/Menu";
import { panelActions } from "./panel-menu";
import { PanelBody } from "./PanelBody";
import styles from "./Tile.module.css";
import { usePanelTitle } from "./use-panel-title";

export interface TileProps {
  readonly id: PanelId;
  readonly onGrab: (press: PointerEvent) => void;
}

export function PanelTile({ id, onGrab }: TileProps) {
  const { kind, custom, fallback, title } = usePanelTitle(id);
  const isMaximized = usePanels((state) => state.maximized === id);
  const isSelected = usePanels((state) => state.selected === id);
  const showsSettings = useSettings((settings) => settings.sidebar === "panel");
  const [isRenaming, setRenaming] = useState(false);

  function finishRenaming(text: string | undefined): void {
    setRenaming(false);
    if (text !== undefined)
      editLayout((layout) => setConfig(layout, id, withTitle(configOf(layout, id), text)));
  }

  return (
    <section
      className={styles.tile}
      aria-label={title}
      data-panel-id={id}
      data-selected={isSelected && showsSettings ? "" : undefined}
      onPointerDownCapture={() => usePanels.setState({ selected: id })}
    >
      <div className={styles.header}>
        <div className={styles.grip} onPointerDown={onGrab} onDoubleClick={() => setRenaming(true)}>
          <kind.icon />
          {isRenaming ? (
            <RenameInput
              label="Panel title"
              value={custom ?? ""}
              placeholder={fallback}
              onDone={finishRenaming}
            />
          ) : (
            <h2 title={title}>{title}</h2>
          )}
        </div>
        <IconButton
          icon={SlidersHorizontal}
          label="Settings"
          onClick={() => openPanelSettings(id)}
        />
        <IconButton
          icon={isMaximized ? Minimize2 : Maximize2}
          label={isMaximized ? "Restore" : "Maximise"}
          onClick={() => usePanels.setState({ maximized: isMaximized ? undefined : id })}
        />
        <Menu entries={() => panelActions(id, () => setRenaming(true))} align="end">
          <IconButton icon={EllipsisVertical} label="Panel actions" />
        </Menu>
      </div>
      <PanelBody id={id} />
    </section>
  );
}
