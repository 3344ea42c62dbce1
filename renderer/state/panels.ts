import type { SettingsTree } from "@foxglove/extension";
import { create } from "zustand";

import type { PanelId } from "../layout/model";
import { changeSettings } from "./settings";

/** What a running panel has told the shell. None of it is saved. */
export interface PanelStatus {
  readonly defaultTitle?: string;
  readonly settings?: SettingsTree;
  /** Settings that converters offer for the topics that this panel has them convert. */
  readonly converterSettings?: SettingsTree;
  /** Why the panel is flagged, in words for the user. */
  readonly trouble?: string;
}

interface PanelsState {
  /** The panel whose settings the sidebar shows. */
  readonly selected?: PanelId;
  readonly maximized?: PanelId;
  readonly statuses: ReadonlyMap<PanelId, PanelStatus>;
  /** By panel type. */
  readonly shared: ReadonlyMap<string, Record<string, unknown> | undefined>;
}

export const usePanels = create<PanelsState>(() => ({ statuses: new Map(), shared: new Map() }));

/** The time under the pointer, on the timeline or in a panel, in seconds since the epoch. */
export const usePreview = create<{ time?: number }>(() => ({}));

/** `undefined` forgets the panel. */
export function setPanelStatus(id: PanelId, change: PanelStatus | undefined): void {
  const statuses = new Map(usePanels.getState().statuses);
  if (change) statuses.set(id, { ...statuses.get(id), ...change });
  else statuses.delete(id);
  usePanels.setState({ statuses });
}

export function openPanelSettings(id: PanelId): void {
  usePanels.setState({ selected: id });
  changeSettings({ sidebar: "panel" });
}
