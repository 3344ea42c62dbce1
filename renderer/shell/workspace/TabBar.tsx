import { ArrowLeft, ArrowRight, EllipsisVertical, Pencil, Plus, X } from "lucide-react";
import { useState, type KeyboardEvent } from "react";

import { changeTabs } from "../../layout/edit";
import { activeTab } from "../../layout/geometry";
import { tabsOf, type TabConfig } from "../../layout/model";
import { editLayout, useLayouts } from "../../state/layouts";
import { IconButton } from "../../ui/Button";
import { RenameInput } from "../../ui/inputs";
import { Menu, type MenuEntries } from "../../ui/Menu";
import { panelActions } from "./panel-menu";
import type { TileProps } from "./PanelTile";
import styles from "./Tile.module.css";

/** A Tab panel is only its bar: the workspace places the panels of the active tab. */
export function TabBar({ id, onGrab }: TileProps) {
  const layout = useLayouts((state) => state.current.layout);
  const [isRenaming, setRenaming] = useState(false);
  const { tabs, activeTabIdx } = tabsOf(layout, id)!;
  const active = activeTab(activeTabIdx, tabs.length);
  const change = (next: Partial<TabConfig>) =>
    editLayout((now) => changeTabs(now, id, () => next), id);

  function rename(title: string | undefined): void {
    setRenaming(false);
    if (title) change({ tabs: tabs.with(active, { ...tabs[active], title }) });
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (active + step + tabs.length) % tabs.length;
    change({ activeTabIdx: next });
    (event.currentTarget.children[next] as HTMLElement).focus();
  }

  const moveTo = (to: number) => () =>
    change({ tabs: tabs.toSpliced(active, 1).toSpliced(to, 0, tabs[active]!), activeTabIdx: to });
  const entries = (): MenuEntries => [
    {
      label: "Rename tab",
      icon: Pencil,
      disabled: tabs.length === 0,
      onSelect: () => setRenaming(true),
    },
    {
      label: "Move tab left",
      icon: ArrowLeft,
      disabled: active === 0,
      onSelect: moveTo(active - 1),
    },
    {
      label: "Move tab right",
      icon: ArrowRight,
      disabled: active >= tabs.length - 1,
      onSelect: moveTo(active + 1),
    },
    {
      label: "Close tab",
      icon: X,
      disabled: tabs.length <= 1,
      onSelect: () =>
        change({ tabs: tabs.toSpliced(active, 1), activeTabIdx: Math.max(0, active - 1) }),
    },
    "separator",
    ...panelActions(id),
  ];

  return (
    <div className={styles.header} data-panel-id={id}>
      {isRenaming ? (
        <RenameInput label="Tab title" value={tabs[active]?.title ?? ""} onDone={rename} />
      ) : (
        <div className={styles.tabs} role="tablist" aria-label="Tabs" onKeyDown={onKeyDown}>
          {tabs.map(({ title }, index) => (
            <button
              key={index}
              type="button"
              role="tab"
              aria-selected={index === active}
              tabIndex={index === active ? 0 : -1}
              onClick={() => index !== active && change({ activeTabIdx: index })}
              onDoubleClick={() => setRenaming(true)}
            >
              {title || index + 1}
            </button>
          ))}
        </div>
      )}
      <IconButton
        icon={Plus}
        label="Add tab"
        onClick={() =>
          change({ tabs: [...tabs, { title: String(tabs.length + 1) }], activeTabIdx: tabs.length })
        }
      />
      <div className={styles.grip} onPointerDown={onGrab} />
      <Menu entries={entries} align="end">
        <IconButton icon={EllipsisVertical} label="Tab actions" />
      </Menu>
    </div>
  );
}
