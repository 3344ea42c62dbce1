import type { SettingsTree, SettingsTreeNodes } from "../../../extensions-sdk/api";
import type { ChangeConfig } from "../../ui/react-panel";
import {
  ALL_DIRECTIONS,
  DIRECTIONS,
  FASTEST_RATE,
  FIELDS,
  SLOWEST_RATE,
  type Config,
  type Direction,
} from "./config";

export function teleopSettings(
  config: Config,
  topics: string[],
  change: ChangeConfig<Config>,
): SettingsTree {
  const nodes: SettingsTreeNodes = {
    general: {
      label: "General",
      fields: {
        topic: { label: "Topic", input: "autocomplete", value: config.topic, items: topics },
        publishRate: {
          label: "Rate (Hz)",
          input: "number",
          value: config.publishRate,
          min: SLOWEST_RATE,
          max: FASTEST_RATE,
        },
      },
    },
  };
  const options = FIELDS.map((value) => ({ label: value, value }));
  for (const direction of ALL_DIRECTIONS) {
    nodes[direction] = {
      label: `${DIRECTIONS[direction].label} button`,
      fields: {
        field: { label: "Field", input: "select", value: config[direction].field, options },
        value: { label: "Value", input: "number", value: config[direction].value, step: 0.1 },
      },
    };
  }
  return {
    nodes,
    actionHandler({ action, payload }) {
      if (action !== "update") return;
      const [node, key] = payload.path as [Direction | "general", string];
      const changed = { [key]: payload.value };
      change((now) => (node === "general" ? changed : { [node]: { ...now[node], ...changed } }));
    },
  };
}
