import type { VariableValue } from "@foxglove/extension";

import { getField } from "../../engine/util/values";
import { editLayout } from "./layouts";

/** `undefined` removes the variable. */
export function setVariable(name: string, value?: VariableValue): void {
  editLayout((layout) => {
    const before = getField(layout.globalVariables, name);
    if (JSON.stringify(before) === JSON.stringify(value)) return layout;
    const entries = Object.entries({ ...layout.globalVariables, [name]: value });
    const kept = entries.filter(([, each]) => each !== undefined);
    return { ...layout, globalVariables: Object.fromEntries(kept) };
  }, `$${name}`);
}

export function renameVariable(from: string, to: string): void {
  editLayout((layout) => {
    const entries = Object.entries(layout.globalVariables);
    const renamed = entries.map(([name, value]) => [name === from ? to : name, value] as const);
    return { ...layout, globalVariables: Object.fromEntries(renamed) };
  });
}
