import { create } from "zustand";

import { messageOf } from "../../engine/problem";
import { unusedName } from "../../engine/util/text";
import { EMPTY_LAYOUT, parseLayout, type Layout } from "../layout/model";
import { main } from "../main-process";
import { addProblem } from "./problems";
import { removeDocument, saveDocument } from "./saving";
import { changeSettings, useSettings } from "./settings";

export interface NamedLayout {
  readonly id: string;
  readonly name: string;
  readonly layout: Layout;
  /** Neither chosen nor changed by the user: it is not saved, and the next recording replaces it. */
  readonly isAutomatic?: boolean;
}

interface LayoutsState {
  readonly current: NamedLayout;
  readonly others: readonly NamedLayout[];
  readonly past: readonly Layout[];
  readonly future: readonly Layout[];
}

const MOST_UNDO_STEPS = 100;
/** Edits of one kind that follow each other this closely are undone together. */
const UNDO_GROUP_MS = 1000;

const untitled = (): NamedLayout => ({
  id: crypto.randomUUID(),
  name: "Default",
  layout: EMPTY_LAYOUT,
  isAutomatic: true,
});

export const useLayouts = create<LayoutsState>(() => ({
  current: untitled(),
  others: [],
  past: [],
  future: [],
}));

export const currentLayout = () => useLayouts.getState().current.layout;

let lastEdit = { group: "", at: 0 };

export async function loadLayouts(): Promise<void> {
  const saved = Object.entries(await main.readDocuments("layouts")).flatMap(([id, document]) => {
    const { sightlineName, ...json } = document;
    const name = typeof sightlineName === "string" ? sightlineName : id;
    try {
      return { id, name, layout: parseLayout(json) };
    } catch (error) {
      const message = `The saved layout "${name}" (layouts/${id}.json) is damaged, and is kept as it is: ${messageOf(error)}`;
      addProblem("layouts", { severity: "error", message });
      return [];
    }
  });
  const { layoutId } = useSettings.getState();
  const current = saved.find(({ id }) => id === layoutId) ?? saved[0] ?? untitled();
  useLayouts.setState({ current, others: saved.filter((each) => each !== current) });
}

/** `group` names a run of small edits, such as a drag, that one undo takes back. */
export function editLayout(edit: (layout: Layout) => Layout, group = ""): void {
  const { current, past } = useLayouts.getState();
  const layout = edit(current.layout);
  if (layout === current.layout) return;
  const at = performance.now();
  const continues = group !== "" && group === lastEdit.group && at - lastEdit.at < UNDO_GROUP_MS;
  lastEdit = { group, at };
  const history = continues ? past : [...past, current.layout].slice(-MOST_UNDO_STEPS);
  update({ layout }, { past: history, future: [] });
}

export function undoLayout(): void {
  const { current, past, future } = useLayouts.getState();
  const layout = past.at(-1);
  lastEdit = { group: "", at: 0 };
  if (layout) update({ layout }, { past: past.slice(0, -1), future: [current.layout, ...future] });
}

export function redoLayout(): void {
  const { current, past, future } = useLayouts.getState();
  const [layout, ...rest] = future;
  if (layout) update({ layout }, { past: [...past, current.layout], future: rest });
}

export function renameLayout(name: string): void {
  if (name !== useLayouts.getState().current.name) update({ name: unusedName(name, takenNames()) });
}

/** Fills in the current layout, unless the user has one of their own. */
export function proposeLayout(make: () => Layout): void {
  const { current } = useLayouts.getState();
  if (current.isAutomatic) useLayouts.setState({ current: { ...current, layout: make() } });
}

/** Gives the name that it got. */
export function createLayout(wantedName: string, layout: Layout = EMPTY_LAYOUT): string {
  const created = { id: crypto.randomUUID(), name: unusedName(wantedName, takenNames()), layout };
  show(created, savedLayouts());
  update({});
  return created.name;
}

export function selectLayout(id: string): void {
  const all = savedLayouts();
  const selected = all.find((each) => each.id === id);
  if (selected)
    show(
      selected,
      all.filter((each) => each !== selected),
    );
}

export async function deleteLayout(): Promise<void> {
  const { current, others } = useLayouts.getState();
  show(others.at(-1) ?? untitled(), others.slice(0, -1));
  await removeDocument(`layouts/${current.id}`);
}

export function savedLayouts(): NamedLayout[] {
  const { current, others } = useLayouts.getState();
  return [...others, current].filter(({ isAutomatic }) => !isAutomatic);
}

function show(current: NamedLayout, others: readonly NamedLayout[]): void {
  useLayouts.setState({ current, others, past: [], future: [] });
  changeSettings({ layoutId: current.id });
}

function update(change: Partial<NamedLayout>, history?: Partial<LayoutsState>): void {
  const current = { ...useLayouts.getState().current, ...change, isAutomatic: false };
  useLayouts.setState({ current, ...history });
  saveDocument(`layouts/${current.id}`, { ...current.layout, sightlineName: current.name });
  if (useSettings.getState().layoutId !== current.id) changeSettings({ layoutId: current.id });
}

const takenNames = () => savedLayouts().map(({ name }) => name);
