import {
  ChevronDown,
  Copy,
  Download,
  FileUp,
  FolderOpen,
  GitCompareArrows,
  Globe,
  History,
  LayoutDashboard,
  Pencil,
  Plus,
  RadioTower,
  Redo2,
  Scissors,
  Search,
  Settings,
  Trash2,
  Undo2,
  Upload,
  X,
} from "lucide-react";

import { main } from "../main-process";
import { useExtensions } from "../state/extensions";
import { savedLayouts, selectLayout, useLayouts } from "../state/layouts";
import { changeSettings, useSettings } from "../state/settings";
import { skipStart, useShell } from "../state/shell";
import { useSource } from "../state/source";
import { Button, IconButton } from "../ui/Button";
import { Menu, type MenuEntries } from "../ui/Menu";
import styles from "./AppBar.module.css";
import { CommandButton, commandItem } from "./command-controls";
import { ComparisonChip } from "./ComparisonChip";
import { describeInputs } from "./describe-inputs";
import { ConnectionStatus } from "./live/ConnectionStatus";
import { Logo } from "./Logo";
import { addPanelOfType, panelMenu } from "./panel-catalog";

export function AppBar() {
  const sourceName = useSource((state) => state.summary?.name);
  const layoutName = useLayouts((state) => state.current.name);
  // An open menu gains an extension's panels as they are registered.
  useExtensions((state) => state.extensions);
  return (
    <header className={styles.bar}>
      <span className={styles.logo}>
        <Logo size={20} />
      </span>
      <Menu entries={sourceMenu}>
        <Button variant="quiet" className={styles.source} title="Data source">
          <span>{sourceName ?? "Open"}</span>
          <ChevronDown />
        </Button>
      </Menu>
      <ComparisonChip className={styles.layout} />
      <ConnectionStatus />
      <Opening />
      <span className={styles.spacer} />
      <Menu entries={() => panelMenu(addPanelOfType)} align="end">
        <Button variant="quiet" icon={Plus}>
          Add panel
        </Button>
      </Menu>
      <Menu entries={layoutMenu} align="end">
        <Button
          variant="quiet"
          icon={LayoutDashboard}
          className={styles.layout}
          aria-label={`Layout: ${layoutName}`}
        >
          <span>{layoutName}</span>
          <ChevronDown />
        </Button>
      </Menu>
      <CommandButton id="app.palette" icon={Search} />
      <Menu entries={preferencesMenu} align="end">
        <IconButton icon={Settings} label="Preferences" />
      </Menu>
    </header>
  );
}

function Opening() {
  const opening = useSource((state) => state.opening);
  if (!opening) return undefined;
  return (
    <div className={styles.opening} role="status">
      <span>Opening {opening.name}…</span>
      <progress aria-label="Progress" value={opening.progress} />
      <IconButton icon={X} label="Cancel opening" onClick={() => opening.cancel()} />
    </div>
  );
}

function sourceMenu(): MenuEntries {
  const recent = useShell.getState().recent.map((inputs) => ({
    label: describeInputs(inputs).name,
    onSelect: () => void main.open(inputs),
  }));
  const clear = { label: "Clear this list", onSelect: () => void main.clearRecent() };
  return [
    commandItem("source.open", FileUp),
    commandItem("source.openFolder", FolderOpen),
    commandItem("source.openUrl", Globe),
    commandItem("live.connect", RadioTower),
    {
      label: "Open recent",
      icon: History,
      disabled: recent.length === 0,
      submenu: [...recent, "separator", clear],
    },
    commandItem("source.sample"),
    "separator",
    commandItem("source.compare", GitCompareArrows),
    commandItem("source.compareFolder"),
    "separator",
    commandItem("source.clip", Scissors),
    commandItem("source.textOptions"),
    commandItem("source.close", X, useSource.getState().live && "Disconnect"),
  ];
}

function layoutMenu(): MenuEntries {
  const { current } = useLayouts.getState();
  const layouts = savedLayouts().sort((a, b) => a.name.localeCompare(b.name));
  return [
    ...layouts.map(({ id, name }) => ({
      label: name,
      checked: id === current.id,
      onSelect() {
        selectLayout(id);
        skipStart();
      },
    })),
    layouts.length > 0 && "separator",
    commandItem("layout.new", Plus, "New"),
    commandItem("layout.rename", Pencil, "Rename…"),
    commandItem("layout.duplicate", Copy, "Duplicate"),
    commandItem("layout.delete", Trash2, "Delete…"),
    "separator",
    commandItem("layout.import", Upload, "Import…"),
    commandItem("layout.export", Download, "Export…"),
    "separator",
    commandItem("layout.undo", Undo2, "Undo"),
    commandItem("layout.redo", Redo2, "Redo"),
  ];
}

function preferencesMenu(): MenuEntries {
  const themes = [
    ["system", "Follow the system"],
    ["dark", "Dark"],
    ["light", "Light"],
  ] as const;
  return [
    { heading: "Theme" },
    ...themes.map(([theme, label]) => ({
      label,
      checked: useSettings.getState().theme === theme,
      onSelect: () => changeSettings({ theme }),
    })),
    "separator",
    commandItem("extension.install"),
    commandItem("app.shortcuts"),
    commandItem("app.devTools"),
  ];
}
