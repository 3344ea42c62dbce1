// Foxglove's layout JSON. Keys that are not known here are carried along untouched.
import type { VariableValue } from "@foxglove/extension";
import * as z from "zod";

import { messageOf } from "../../engine/problem";
import { describeIssue } from "../../engine/rpc/guard";

/** `<type>!<random>`. */
export type PanelId = string;
export type PanelConfig = Readonly<Record<string, unknown>>;

export interface Split {
  /** `row` puts the two side by side. */
  readonly direction: "row" | "column";
  readonly first: Tree;
  readonly second: Tree;
  readonly splitPercentage?: number;
}
export type Tree = PanelId | Split;

export interface TabConfig {
  readonly activeTabIdx: number;
  readonly tabs: readonly { readonly title: string; readonly layout?: Tree }[];
}

export interface Layout {
  readonly [key: string]: unknown;
  readonly layout?: Tree;
  readonly configById: Readonly<Record<PanelId, PanelConfig>>;
  readonly globalVariables: Readonly<Record<string, VariableValue>>;
  readonly userNodes: Readonly<Record<string, unknown>>;
  readonly playbackConfig: { readonly speed: number };
}

export const TAB_TYPE = "Tab";
export const MOST_PANELS = 500;

export const EMPTY_LAYOUT: Layout = {
  configById: {},
  globalVariables: {},
  userNodes: {},
  playbackConfig: { speed: 1 },
};

const absent = <Value>(value: Value | null | undefined) => value ?? undefined;

const splitSchema: z.ZodType<Split> = z.looseObject({
  direction: z.enum(["row", "column"]).catch("row"),
  first: z.lazy(() => treeSchema),
  second: z.lazy(() => treeSchema),
  splitPercentage: z.number().optional().catch(undefined),
});
const treeSchema: z.ZodType<Tree> = z.union(
  [z.string().min(1), splitSchema],
  'Expected a panel id, or a split with "first" and "second"',
);

const tabSchema = z.looseObject({
  activeTabIdx: z.int().catch(0),
  tabs: z
    .array(
      z.looseObject({
        title: z.string().catch(""),
        layout: treeSchema.nullish().transform(absent),
      }),
    )
    .default([{ title: "1", layout: undefined }]),
});

const anyObject = z.record(z.string(), z.unknown());
const layoutSchema = z.looseObject({
  layout: treeSchema.nullish().transform(absent),
  configById: z.record(z.string(), anyObject.catch({})).default({}),
  globalVariables: z.record(z.string(), z.custom<VariableValue>()).default({}),
  userNodes: anyObject.default({}),
  playbackConfig: z.looseObject({ speed: z.number().positive().catch(1) }).catch({ speed: 1 }),
});

/** The text of the layout's rules. */
export function rulesOf({ sightlineRules }: Layout): string {
  return typeof sightlineRules === "string" ? sightlineRules : "";
}

export function panelType(id: PanelId): string {
  return id.split("!", 1)[0]!;
}

export function newPanelId(type: string): PanelId {
  return `${type}!${Math.random().toString(36).slice(2, 9)}`;
}

export function configOf(layout: Layout, id: PanelId): PanelConfig {
  return (Object.hasOwn(layout.configById, id) ? layout.configById[id] : undefined) ?? NO_CONFIG;
}
const NO_CONFIG: PanelConfig = {};

/** `undefined` for any panel but a Tab panel. */
export function tabsOf(layout: Layout, id: PanelId): TabConfig | undefined {
  return panelType(id) === TAB_TYPE ? tabSchema.parse(configOf(layout, id)) : undefined;
}

/** Every panel in a tree, with those in its tabs. Throws where one occurs twice. */
export function panelsIn(layout: Layout, tree: Tree | undefined): PanelId[] {
  const ids = new Set<PanelId>();
  function visit(node: Tree | undefined): void {
    if (typeof node === "object") {
      [node.first, node.second].forEach(visit);
      return;
    }
    if (node === undefined) return;
    if (ids.has(node)) throw new Error(`the panel ${node} occurs twice`);
    ids.add(node);
    for (const tab of tabsOf(layout, node)?.tabs ?? []) visit(tab.layout);
  }
  visit(tree);
  return [...ids];
}

/** Throws a cause that reads on from "Cannot import X: ". */
export function parseLayout(json: unknown): Layout {
  const keys = anyObject.safeParse(json).data;
  if (!keys || !["layout", "configById", "savedProps"].some((key) => key in keys)) {
    throw new Error('it is not a layout: it has neither "layout" nor "configById"');
  }
  try {
    // The oldest layouts have `savedProps` for `configById`.
    const layout = layoutSchema.parse({ configById: keys.savedProps, ...keys });
    if (panelsIn(layout, layout.layout).length > MOST_PANELS) {
      throw new Error(`it has more than ${MOST_PANELS} panels`);
    }
    return layout;
  } catch (error) {
    throw error instanceof z.ZodError ? new Error(describeIssue(error)) : error;
  }
}

/** For a file or a paste. It throws as `parseLayout` does. */
export function parseUserJson(text: string): unknown {
  if (text.trim() === "") throw new Error("it is empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not valid JSON (${messageOf(error)})`, { cause: error });
  }
}
