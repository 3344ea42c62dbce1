import type {
  SettingsTree,
  SettingsTreeFields,
  SettingsTreeNode,
} from "../../../extensions-sdk/api";
import type { ChangeConfig } from "../../ui/react-panel";
import { choiceField, numberField, updateConfig } from "../../ui/settings";
import type { MapConfig } from "./config";

export function mapSettings(
  config: MapConfig,
  colors: ReadonlyMap<string, string>,
  change: ChangeConfig<MapConfig>,
  chooseFile: () => void,
): SettingsTree {
  const { background, layer, disabledTopics, topicColors } = config;
  const online: SettingsTreeFields = {
    layer: choiceField("Tiles", layer, {
      map: "OpenStreetMap",
      satellite: "Satellite (Esri)",
      custom: "Another server",
    }),
    ...(layer === "custom" && {
      customTileUrl: {
        label: "Address",
        input: "string",
        value: config.customTileUrl,
        placeholder: "https://host/{z}/{x}/{y}.png",
      },
      maxNativeZoom: numberField("Deepest zoom", config.maxNativeZoom, {
        placeholder: "18",
        min: 0,
      }),
    }),
  };
  const topicNode = ([topic, color]: [string, string]): [string, SettingsTreeNode] => [
    topic,
    {
      label: topic,
      color,
      visible: !disabledTopics.includes(topic),
      fields: { color: { label: "Colour", input: "rgb", value: color } },
    },
  ];
  return {
    nodes: {
      general: {
        label: "Map",
        actions: [{ type: "action", id: "file", label: "Choose a tile file…" }],
        fields: {
          background: choiceField("Background", background, {
            grid: "Grid",
            file: "Tile file (PMTiles)",
            online: "Online tiles",
          }),
          ...(background === "online" && online),
          followTopic: choiceField("Follow", config.followTopic, {
            "": "Nothing",
            ...Object.fromEntries([...colors.keys()].map((topic) => [topic, topic])),
          }),
        },
      },
      topics: { label: "Topics", children: Object.fromEntries([...colors].map(topicNode)) },
    },
    actionHandler(action) {
      const [node, key = "", field] = action.payload.path;
      const value = action.action === "update" ? action.payload.value : undefined;
      const wantsFile = key === "background" && value === "file" && !config.tileFile;
      if (action.action !== "update" || wantsFile) chooseFile();
      else if (node === "general") updateConfig(change)(action);
      else if (field === "visible") {
        const others = disabledTopics.filter((topic) => topic !== key);
        change({ disabledTopics: value ? others : [...others, key] });
      } else {
        const others = Object.fromEntries(
          Object.entries(topicColors).filter(([topic]) => topic !== key),
        );
        change({ topicColors: typeof value === "string" ? { ...others, [key]: value } : others });
      }
    },
  };
}
