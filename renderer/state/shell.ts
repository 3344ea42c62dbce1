import type { ReactNode } from "react";
import { create } from "zustand";

import type { Inputs } from "../../preload/bridge";

interface ShellState {
  readonly recent: readonly Inputs[];
  /** The user has chosen to work on the layout with nothing open. */
  readonly skipsStart: boolean;
  readonly dialog?: ReactNode;
}

export const useShell = create<ShellState>(() => ({ recent: [], skipsStart: false }));

export const showDialog = (dialog: ReactNode) => useShell.setState({ dialog });
export const closeDialog = () => showDialog(undefined);
export const skipStart = () => useShell.setState({ skipsStart: true });
