// Pure edits of a layout. Each gives a new layout and shares what has not changed.
import {
  configOf,
  MOST_PANELS,
  newPanelId,
  panelsIn,
  panelType,
  tabsOf,
  type Layout,
  type PanelConfig,
  type PanelId,
  type Split,
  type TabConfig,
  type Tree,
} from "./model";

export type Side = "left" | "right" | "top" | "bottom";

/** Where a panel can go: beside another, or at the right of the whole layout or of a tab. */
export type Place =
  | { readonly beside: PanelId; readonly side: Side }
  | { readonly tabPanel?: PanelId; readonly tab?: number };

export function setConfig(layout: Layout, id: PanelId, config: PanelConfig): Layout {
  return { ...layout, configById: { ...layout.configById, [id]: config } };
}

export function mergeConfig(layout: Layout, id: PanelId, change: PanelConfig): Layout {
  return setConfig(layout, id, { ...configOf(layout, id), ...change });
}

export function addPanel(layout: Layout, id: PanelId, config: PanelConfig, place: Place): Layout {
  if (panelsIn(layout, layout.layout).length >= MOST_PANELS) {
    throw new Error(`A layout can hold at most ${MOST_PANELS} panels`);
  }
  return insert(setConfig(layout, id, config), id, place);
}

export function removePanel(layout: Layout, id: PanelId): Layout {
  return dropConfigs(detach(layout, id), panelsIn(layout, id));
}

export function replacePanel(layout: Layout, id: PanelId, type: string): Layout {
  const next = newPanelId(type);
  const replaced = mapTrees(setConfig(layout, next, {}), (tree) => replace(tree, id, next));
  return dropConfigs(replaced, panelsIn(layout, id));
}

/** Does nothing where the place lies within the panel itself. */
export function movePanel(layout: Layout, id: PanelId, place: Place): Layout {
  const anchor = "beside" in place ? place.beside : place.tabPanel;
  if (anchor !== undefined && panelsIn(layout, id).includes(anchor)) return layout;
  return insert(detach(layout, id), id, place);
}

/** Puts a copy, with copies of any panels in its tabs, beside the panel. */
export function splitPanel(layout: Layout, id: PanelId, side: Side): Layout {
  const copies = new Map(panelsIn(layout, id).map((each) => [each, newPanelId(panelType(each))]));
  const rename = (tree: Tree): Tree =>
    typeof tree === "string"
      ? copies.get(tree)!
      : { ...tree, first: rename(tree.first), second: rename(tree.second) };
  let next = layout;
  for (const [original, copy] of copies) {
    const tabs = tabsOf(layout, original)?.tabs.map((tab) => ({
      ...tab,
      layout: tab.layout && rename(tab.layout),
    }));
    next = setConfig(next, copy, { ...configOf(layout, original), ...(tabs && { tabs }) });
  }
  const copy = copies.get(id)!;
  return addPanel(next, copy, configOf(next, copy), { beside: id, side });
}

/** A split is known by the first panel of its second half, which no other split shares. */
export function splitKey(split: Split): PanelId {
  let node = split.second;
  while (typeof node !== "string") node = node.first;
  return node;
}

export function resizeSplit(layout: Layout, key: PanelId, splitPercentage: number): Layout {
  const resize = (tree: Tree): Tree => {
    if (typeof tree === "string") return tree;
    if (splitKey(tree) === key) return { ...tree, splitPercentage };
    return withHalves(tree, resize(tree.first), resize(tree.second));
  };
  return mapTrees(layout, resize);
}

/** Panels that were only in tabs which the change drops go with them. */
export function changeTabs(
  layout: Layout,
  id: PanelId,
  change: (config: TabConfig) => Partial<TabConfig>,
): Layout {
  const next = mergeConfig(layout, id, change(tabsOf(layout, id)!));
  const kept = new Set(panelsIn(next, id));
  return dropConfigs(
    next,
    panelsIn(layout, id).filter((each) => !kept.has(each)),
  );
}

/** The panel of that type that is nearest to another in the tree that holds it. */
export function findSibling(layout: Layout, id: PanelId, type: string): PanelId | undefined {
  const leaves = (tree: Tree): PanelId[] =>
    typeof tree === "string" ? [tree] : [...leaves(tree.first), ...leaves(tree.second)];
  const search = (tree: Tree): PanelId | undefined => {
    if (typeof tree === "string" || !leaves(tree).includes(id)) return undefined;
    const nearer = search(tree.first) ?? search(tree.second);
    return nearer ?? leaves(tree).find((each) => each !== id && panelType(each) === type);
  };
  const tabTrees = panelsIn(layout, layout.layout).flatMap(
    (each) => tabsOf(layout, each)?.tabs.map((tab) => tab.layout) ?? [],
  );
  return [layout.layout, ...tabTrees].map((tree) => tree && search(tree)).find(Boolean);
}

function insert(layout: Layout, id: PanelId, place: Place): Layout {
  if ("beside" in place) {
    const { beside, side } = place;
    const direction = side === "left" || side === "right" ? "row" : "column";
    const [first, second] = side === "left" || side === "top" ? [id, beside] : [beside, id];
    return mapTrees(layout, (tree) => replace(tree, beside, { direction, first, second }));
  }
  const append = (tree?: Tree): Tree => (tree ? { direction: "row", first: tree, second: id } : id);
  if (place.tabPanel === undefined) return { ...layout, layout: append(layout.layout) };
  return changeTabs(layout, place.tabPanel, ({ tabs }) => ({
    tabs: tabs.map((tab, at) => (at === place.tab ? { ...tab, layout: append(tab.layout) } : tab)),
  }));
}

function detach(layout: Layout, id: PanelId): Layout {
  return mapTrees(layout, (tree) => replace(tree, id, undefined));
}

function replace(tree: Tree, id: PanelId, replacement: Tree | undefined): Tree | undefined {
  if (typeof tree === "string") return tree === id ? replacement : tree;
  const first = replace(tree.first, id, replacement);
  const second = replace(tree.second, id, replacement);
  return first && second ? withHalves(tree, first, second) : (first ?? second);
}

function withHalves(split: Split, first: Tree, second: Tree): Split {
  return first === split.first && second === split.second ? split : { ...split, first, second };
}

/** Changes the root tree and the tree of every tab. */
function mapTrees(layout: Layout, change: (tree: Tree) => Tree | undefined): Layout {
  let next: Layout = { ...layout, layout: layout.layout && change(layout.layout) };
  for (const id of panelsIn(layout, layout.layout)) {
    const before = tabsOf(layout, id)?.tabs ?? [];
    const tabs = before.map((tab) => ({ ...tab, layout: tab.layout && change(tab.layout) }));
    const changed = tabs.some((tab, at) => tab.layout !== before[at]!.layout);
    if (changed) next = mergeConfig(next, id, { tabs });
  }
  return next;
}

function dropConfigs(layout: Layout, ids: readonly PanelId[]): Layout {
  const kept = Object.entries(layout.configById).filter(([id]) => !ids.includes(id));
  return { ...layout, configById: Object.fromEntries(kept) };
}
