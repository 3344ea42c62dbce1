import * as z from "zod";
import { create } from "zustand";

import type { Layout } from "../layout/model";
import { editLayout } from "../state/layouts";
import type { ScriptProblem } from "./compiler/protocol";

const scriptSchema = z.looseObject({ name: z.string().catch("Untitled"), sourceCode: z.string() });

export interface Script {
  readonly id: string;
  readonly name: string;
  readonly sourceCode: string;
}

export interface ScriptStatus {
  readonly problems: readonly ScriptProblem[];
  readonly logs: readonly string[];
}

export const NO_STATUS: ScriptStatus = { problems: [], logs: [] };
export const useScriptStatuses = create<{ statuses: ReadonlyMap<string, ScriptStatus> }>(() => ({
  statuses: new Map(),
}));

/** `undefined` forgets the script. */
export function changeStatus(
  id: string,
  change: ((status: ScriptStatus) => Partial<ScriptStatus>) | undefined,
): void {
  const statuses = new Map(useScriptStatuses.getState().statuses);
  const status = statuses.get(id) ?? NO_STATUS;
  if (change) statuses.set(id, { ...status, ...change(status) });
  else statuses.delete(id);
  useScriptStatuses.setState({ statuses });
}

export function scriptsOf(userNodes: Layout["userNodes"]): Script[] {
  return Object.entries(userNodes).flatMap(([id, node]) => {
    const script = scriptSchema.safeParse(node).data;
    return script ? { id, name: script.name, sourceCode: script.sourceCode } : [];
  });
}

export function saveScript(id: string, change: Partial<Omit<Script, "id">>): void {
  editLayout((layout) => ({
    ...layout,
    userNodes: {
      ...layout.userNodes,
      [id]: { ...scriptSchema.safeParse(layout.userNodes[id]).data, ...change },
    },
  }));
}

export function deleteScript(id: string): void {
  editLayout((layout) => ({
    ...layout,
    userNodes: Object.fromEntries(Object.entries(layout.userNodes).filter(([key]) => key !== id)),
  }));
}
