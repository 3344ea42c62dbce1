// Short ways to write a panel's saved state and its settings tree.
import * as z from "zod";

import type {
  SettingsTree,
  SettingsTreeAction,
  SettingsTreeField,
  SettingsTreeFields,
  SettingsTreeNodeAction,
} from "../../extensions-sdk/api";
import type { ChangeConfig } from "./react-panel";

export const optionalText = z.string().optional().catch(undefined);
/** Older layouts have numbers as text, and "" for none. */
export const optionalNumber = z
  .union([z.number(), z.string().trim().min(1).transform(Number).pipe(z.number())])
  .optional()
  .catch(undefined);

export const flagField = (label: string, value: boolean, help?: string): SettingsTreeField => ({
  label,
  input: "boolean",
  value,
  help,
});

export const numberField = (
  label: string,
  value: number | undefined,
  more?: { placeholder?: string; min?: number; max?: number; step?: number; help?: string },
): SettingsTreeField => ({ label, input: "number", value, ...more });

/** `labels` are by value. */
export const choiceField = (
  label: string,
  value: string | undefined,
  labels: Readonly<Record<string, string>>,
): SettingsTreeField => ({
  label,
  input: "select",
  value,
  options: Object.entries(labels).map(([option, text]) => ({ label: text, value: option })),
});

export const topicField = (value: string | undefined, topics: readonly string[]) =>
  choiceField("Topic", value, Object.fromEntries(topics.map((name) => [name, name])));

export const addAction = (label: string): SettingsTreeNodeAction => ({
  type: "action",
  id: "add",
  label,
  icon: "Add",
  display: "inline",
});

export const removeAction = (label: string): SettingsTreeNodeAction => ({
  type: "action",
  id: "remove",
  label,
  icon: "Clear",
  display: "inline",
});

/** Handles a tree whose fields are named as the config's keys. */
export function updateConfig<Config>(change: ChangeConfig<Config>) {
  return ({ action, payload }: SettingsTreeAction): void => {
    if (action === "update") change({ [payload.path.at(-1)!]: payload.value } as Partial<Config>);
  };
}

/** A tree of one node, whose fields are named as the config's keys. */
export function flatSettings<Config>(
  fields: SettingsTreeFields,
  change: ChangeConfig<Config>,
): SettingsTree {
  return { nodes: { general: { fields } }, actionHandler: updateConfig(change) };
}

/** A list after an action on its node, whose children are named by their indexes. */
export function editList<Item>(
  items: readonly Item[],
  { action, payload }: SettingsTreeAction,
  blank: Item,
): Item[] {
  const [, key, field = ""] = payload.path;
  if (action === "perform-node-action")
    return payload.id === "add" ? [...items, blank] : items.toSpliced(Number(key), 1);
  if (action !== "update") return [...items];
  const edit = { [field === "visible" ? "enabled" : field]: payload.value };
  return items.map((item, at) => (at === Number(key) ? { ...item, ...edit } : item));
}
