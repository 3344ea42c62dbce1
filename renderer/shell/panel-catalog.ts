import { PanelsTopLeft, Puzzle, type LucideIcon } from "lucide-react";

import { addPanel, type Place } from "../layout/edit";
import { newPanelId, panelsIn, panelType, TAB_TYPE } from "../layout/model";
import { extensionPanelType, findExtensionPanel } from "../sandbox/panel-types";
import { useExtensions, type Extension } from "../state/extensions";
import { currentLayout, editLayout } from "../state/layouts";
import { usePanels } from "../state/panels";
import { skipStart } from "../state/shell";
import type { MenuEntries } from "../ui/Menu";
import { APP_PANELS, findBuiltInPanel } from "./built-in-panels";

export interface PanelKind {
  readonly type: string;
  readonly title: string;
  readonly icon: LucideIcon;
  /** The name of the extension that it comes from. */
  readonly origin?: string;
}

const TAB: PanelKind = { type: TAB_TYPE, title: "Tabs", icon: PanelsTopLeft };

/** Every kind of panel that can be added. */
export function panelKinds(): PanelKind[] {
  const enabled = useExtensions.getState().extensions.filter((extension) => extension.enabled);
  const fromExtensions = enabled.flatMap((extension) =>
    (extension.registrations?.panels ?? []).map((title) => ({
      type: extensionPanelType(extension, title),
      title,
      icon: Puzzle,
      origin: extension.displayName,
    })),
  );
  const builtIn = [...APP_PANELS, TAB].sort((a, b) => a.title.localeCompare(b.title));
  return [...builtIn, ...fromExtensions];
}

export function describePanel(type: string, extensions: readonly Extension[]): PanelKind {
  const known = type === TAB_TYPE ? TAB : findBuiltInPanel(type);
  return known ?? { type, title: findExtensionPanel(extensions, type)?.name ?? type, icon: Puzzle };
}

/** Fetches the code of the layout's panels while a recording is still being opened. */
export function preloadPanels(): void {
  const layout = currentLayout();
  // A failure is shown by the panel, when it asks again.
  for (const id of panelsIn(layout, layout.layout))
    findBuiltInPanel(panelType(id))
      ?.load()
      .catch(() => undefined);
}

export function panelMenu(choose: (type: string) => void): MenuEntries {
  return panelKinds().flatMap(({ type, title, icon, origin }, index, kinds) => [
    origin !== undefined &&
      kinds[index - 1]?.origin === undefined && { heading: "From extensions" },
    { label: title, icon, detail: origin, onSelect: () => choose(type) },
  ]);
}

export function addPanelOfType(type: string, place: Place = {}): void {
  const id = newPanelId(type);
  editLayout((layout) => addPanel(layout, id, {}, place));
  usePanels.setState({ selected: id, maximized: undefined });
  skipStart();
}
