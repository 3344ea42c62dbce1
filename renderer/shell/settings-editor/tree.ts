import { matchesWords } from "../../../engine/util/text";
import type { SettingsTreeChildren, SettingsTreeNode } from "../../../extensions-sdk/api";

export type NodeEntry = readonly [key: string, node: SettingsTreeNode];

/** Nodes with an `order` come first, unless the user can reorder them. */
export function orderedNodes(
  nodes: SettingsTreeChildren | undefined,
  isReorderable = false,
): NodeEntry[] {
  const entries = Object.entries(nodes ?? {}).flatMap(([key, node]) =>
    node ? [[key, node] as const] : [],
  );
  if (isReorderable) return entries;
  return entries.sort(([, { order: a }], [, { order: b }]) => {
    if (a === undefined || b === undefined)
      return Number(a === undefined) - Number(b === undefined);
    return a < b ? -1 : a > b ? 1 : 0;
  });
}

/** Keeps whole the nodes whose label matches, and of the rest only what leads to a match. */
export function filterNodes(
  nodes: SettingsTreeChildren | undefined,
  query: string,
): SettingsTreeChildren {
  const matches = matchesWords(query);
  const kept = orderedNodes(nodes, true).flatMap(([key, node]): NodeEntry[] => {
    if (matches(node.label ?? key)) return [[key, node]];
    const children = filterNodes(node.children, query);
    const fields = Object.entries(node.fields ?? {}).filter(
      ([, field]) => field && matches(field.label),
    );
    const hasMatch = fields.length + Object.keys(children).length > 0;
    return hasMatch ? [[key, { ...node, children, fields: Object.fromEntries(fields) }]] : [];
  });
  return Object.fromEntries(kept);
}

export function startsWithPath(
  path: readonly string[] | undefined,
  prefix: readonly string[],
): boolean {
  return path !== undefined && prefix.every((key, index) => path[index] === key);
}
