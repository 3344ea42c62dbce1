import { clamp } from "../../engine/util/numbers";
import { splitKey } from "./edit";
import { tabsOf, type Layout, type PanelId, type Split, type Tree } from "./model";

export interface Rect {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Splitter {
  readonly key: PanelId;
  readonly direction: Split["direction"];
  readonly percentage: number;
  readonly rect: Rect;
  /** The area that it divides. */
  readonly area: Rect;
}

export interface Vacancy {
  readonly tabPanel?: PanelId;
  readonly tab?: number;
  readonly rect: Rect;
}

export interface Geometry {
  /** A Tab panel's rectangle is its tab bar. */
  readonly tiles: Map<PanelId, Rect>;
  readonly splitters: Splitter[];
  /** An empty layout, and empty tabs. */
  readonly vacancies: Vacancy[];
}

const GAP = 4;
const HEADER_HEIGHT = 28;
const SMALLEST_PERCENTAGE = 5;

export function clampPercentage(percentage: number): number {
  return clamp(percentage, SMALLEST_PERCENTAGE, 100 - SMALLEST_PERCENTAGE);
}

/**
 * Places every visible panel in one flat list. Panels are then positioned, not nested, because an
 * iframe reloads whenever it is moved in the DOM.
 */
export function measure(layout: Layout, area: Rect): Geometry {
  const geometry: Geometry = { tiles: new Map(), splitters: [], vacancies: [] };

  function place(tree: Tree, rect: Rect): void {
    if (typeof tree !== "string") {
      divide(tree, rect);
      return;
    }
    const config = tabsOf(layout, tree);
    if (!config) return void geometry.tiles.set(tree, rect);
    const [bar, , body] = cut(rect, "column", HEADER_HEIGHT);
    geometry.tiles.set(tree, bar);
    const tab = activeTab(config.activeTabIdx, config.tabs.length);
    const inner = config.tabs[tab]?.layout;
    if (inner) place(inner, body);
    else if (config.tabs.length > 0) geometry.vacancies.push({ tabPanel: tree, tab, rect: body });
  }

  function divide(split: Split, rect: Rect): void {
    const { direction } = split;
    const percentage = clampPercentage(split.splitPercentage ?? 50);
    const length = (direction === "row" ? rect.width : rect.height) - GAP;
    const [first, gap, second] = cut(rect, direction, Math.round((length * percentage) / 100));
    geometry.splitters.push({ key: splitKey(split), direction, percentage, rect: gap, area: rect });
    place(split.first, first);
    place(split.second, second);
  }

  if (layout.layout) place(layout.layout, area);
  else geometry.vacancies.push({ rect: area });
  return geometry;
}

export function activeTab(index: number, count: number): number {
  return clamp(index, 0, count - 1);
}

function cut(rect: Rect, direction: Split["direction"], length: number): [Rect, Rect, Rect] {
  const [start, size] =
    direction === "row" ? (["left", "width"] as const) : (["top", "height"] as const);
  const part = (from: number, to: number) => ({
    ...rect,
    [start]: rect[start] + from,
    [size]: Math.max(0, to - from),
  });
  return [part(0, length), part(length, length + GAP), part(length + GAP, rect[size])];
}
