import { createContext, useContext } from "react";

import type { SettingsTreeAction } from "../../../extensions-sdk/api";

interface Editor {
  readonly dispatch: (action: SettingsTreeAction) => void;
  readonly isFiltered: boolean;
  /** The same array for as long as the panel asks for the same path. */
  readonly focusedPath?: readonly string[];
}

export const EditorContext = createContext<Editor | undefined>(undefined);
export const useEditor = () => useContext(EditorContext)!;

export function updateAction(
  path: readonly string[],
  input: string,
  value: unknown,
): SettingsTreeAction {
  return { action: "update", payload: { path, input, value } } as SettingsTreeAction;
}
