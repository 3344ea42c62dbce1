import * as z from "zod";

import type { SettingsTree, SettingsTreeField, SettingsTreeNode } from "../../extensions-sdk/api";

// A panel's settings tree is drawn by the window, so every part that is drawn is checked. A part
// that does not fit is left out, and the rest still shows.
const optional = <Schema extends z.ZodType>(schema: Schema) => schema.optional().catch(undefined);
const text = optional(z.string());
const flag = optional(z.boolean());
const number = optional(z.number());
const label = z.union([z.string(), z.number().transform(String)]).catch("");
const choice = z.union([z.string(), z.number()]);
const option = z.object({ label, value: optional(choice), disabled: flag });
const notes = { help: text, error: text, warning: text };
const limits = {
  step: number,
  min: number,
  max: number,
  precision: optional(z.int().min(0).max(20)),
};

const fieldOf = (inputs: readonly [string, ...string[]], shape: z.ZodRawShape) =>
  z.object({
    input: z.enum(inputs),
    label,
    caption: text,
    disabled: flag,
    readonly: flag,
    ...notes,
    ...shape,
  });

const fieldSchema = z.union([
  fieldOf(["string", "multiline-string"], { value: text, placeholder: text }),
  fieldOf(["autocomplete"], {
    value: text,
    placeholder: text,
    items: z.array(z.string()).catch([]),
  }),
  fieldOf(["boolean"], { value: flag }),
  fieldOf(["rgb", "rgba"], { value: text, placeholder: text, hideClearButton: flag }),
  fieldOf(["gradient"], { value: optional(z.tuple([z.string(), z.string()])) }),
  fieldOf(["messagepath"], {
    value: text,
    validTypes: optional(z.array(z.string())),
    validTopics: optional(z.array(z.string())),
    supportsMessagePathFunctions: flag,
    supportsMathModifiers: flag,
  }),
  fieldOf(["number"], { value: number, placeholder: text, ...limits }),
  fieldOf(["select"], {
    value: optional(z.union([choice, z.array(choice)])),
    options: z.array(option).catch([]),
  }),
  fieldOf(["toggle"], {
    value: optional(choice),
    options: z.array(z.union([choice, option])).catch([]),
  }),
  fieldOf(["vec2", "vec3"], {
    value: optional(z.array(number)),
    placeholder: optional(z.array(text)),
    labels: optional(z.array(label)),
    ...limits,
  }),
]) as unknown as z.ZodType<SettingsTreeField>;

const actionSchema = z.union([
  z.object({ type: z.literal("divider") }),
  z.object({
    type: z.literal("action").catch("action"),
    id: z.string(),
    label,
    icon: text,
    display: optional(z.enum(["menu", "inline"])),
    color: text,
    disabled: flag,
  }),
]);

const nodesSchema = z.record(z.string(), optional(z.lazy(() => nodeSchema)));
const nodeSchema: z.ZodType<SettingsTreeNode> = z.object({
  label: optional(label),
  icon: text,
  color: text,
  ...notes,
  fields: optional(z.record(z.string(), optional(fieldSchema))),
  children: optional(nodesSchema),
  actions: optional(z.array(actionSchema)),
  defaultExpansionState: optional(z.enum(["collapsed", "expanded"])),
  order: optional(choice),
  renamable: flag,
  reorderable: flag,
  childrenReorderable: optional(z.union([z.boolean(), z.object({ group: z.string() })])),
  visible: flag,
  enableVisibilityFilter: flag,
  drag: optional(
    z.union([
      z.object({ type: z.literal("topic"), topicName: z.string() }),
      z.object({ type: z.literal("message-path"), value: z.string(), isLeaf: flag }),
    ]),
  ),
}) as unknown as z.ZodType<SettingsTreeNode>;

const treeSchema = z.object({
  nodes: nodesSchema,
  enableFilter: flag,
  focusedPath: optional(z.array(z.string())),
});

export function parseSettings(json: string): Omit<SettingsTree, "actionHandler"> {
  return treeSchema.parse(JSON.parse(json));
}
