import { Lightbulb } from "lucide-react";
import type { CSSProperties } from "react";
import * as z from "zod";

import type { SettingsTreeNode } from "../../../extensions-sdk/api";
import { usePathDrop } from "../../ui/path-drag";
import { PathObstacle } from "../../ui/PathObstacle";
import { reactPanel, useConfig, useSettingsTree, type PanelProps } from "../../ui/react-panel";
import { addAction, choiceField, editList, removeAction, updateConfig } from "../../ui/settings";
import { useOnePath } from "../../ui/use-path-values";
import styles from "./Indicator.module.css";
import { matchesRule, OPERATOR_NAMES, ruleSchema, type Rule } from "./rules";

const NEW_RULE: Rule = { operator: "=", rawValue: "true", color: "#2fb37c", label: "True" };

const configSchema = z.object({
  path: z.string().catch(""),
  style: z.enum(["bulb", "background"]).catch("bulb"),
  rules: z.array(ruleSchema).catch([NEW_RULE]),
  fallbackColor: z.string().catch("#a0a0a0"),
  fallbackLabel: z.string().catch("False"),
});

const ruleNode = ({ operator, rawValue, color, label }: Rule): SettingsTreeNode => ({
  label: `${operator} ${rawValue}`,
  color,
  actions: [removeAction("Remove rule")],
  fields: {
    operator: choiceField("When", operator, OPERATOR_NAMES),
    rawValue: { label: "Value", input: "string", value: rawValue },
    color: { label: "Colour", input: "rgb", value: color },
    label: { label: "Label", input: "string", value: label },
  },
});

function Indicator({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { path, style, rules, fallbackColor, fallbackLabel } = config;
  const { query, match } = useOnePath(context, path);
  usePathDrop(context.panelElement, (dropped) => change({ path: dropped.path }));
  useSettingsTree(context, {
    nodes: {
      general: {
        fields: {
          path: { label: "Path", input: "messagepath", value: path, validTypes: ["primitive"] },
          style: choiceField("Style", style, { bulb: "Bulb", background: "Background" }),
        },
      },
      rules: {
        label: "Rules (the first match counts)",
        actions: [addAction("Add rule")],
        children: Object.fromEntries(rules.map(ruleNode).entries()),
      },
      fallback: {
        label: "Otherwise",
        fields: {
          fallbackColor: { label: "Colour", input: "rgb", value: fallbackColor },
          fallbackLabel: { label: "Label", input: "string", value: fallbackLabel },
        },
      },
    },
    actionHandler(action) {
      if (action.payload.path[0] !== "rules") updateConfig(change)(action);
      else change((now) => ({ rules: editList(now.rules, action, NEW_RULE) }));
    },
  });

  if (!match) return <PathObstacle {...{ context, path, query }} icon={Lightbulb} />;
  const rule = rules.find((each) => matchesRule(each, match.values.at(-1)));
  const lamp = { "--lamp": rule?.color ?? fallbackColor } as CSSProperties;
  return (
    <div className={styles.indicator} role="status" title={path} data-style={style} style={lamp}>
      {style === "bulb" && <i />}
      {rule?.label ?? fallbackLabel}
    </div>
  );
}

export const initPanel = reactPanel(Indicator);
