import { Map as MapIcon } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";
import { plainSchemaName } from "../../ui/topic-choice";
import { MAP_SCHEMAS } from "./messages";

export const map: PanelDefinition = {
  type: "map",
  formerTypes: ["Map"],
  title: "Map",
  description: "Tracks and shapes on the Earth",
  icon: MapIcon,
  load: () => import("./MapPanel"),
  suggest: (topics) =>
    topics.some(({ schemaName }) => MAP_SCHEMAS.includes(plainSchemaName(schemaName)))
      ? [{ area: "side", config: {} }]
      : [],
};
