import { Box } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";
import { kindOf, type Kind } from "../scene/messages/schemas";

const TELLING: readonly (Kind | undefined)[] = [
  "cloud",
  "compressedCloud",
  "scan",
  "scene",
  "markers",
  "urdf",
  "grid",
  "occupancy",
  "voxels",
  "path",
  "polygon",
];
/** Shown where there is nothing better. */
const SPARE: readonly (Kind | undefined)[] = ["pose", "poses"];
const MOST_TOPICS = 12;

export const threeD: PanelDefinition = {
  type: "3D",
  formerTypes: ["3D Panel"],
  title: "3D",
  description: "Clouds, markers, maps and the robot",
  icon: Box,
  load: () => import("./ThreeD"),
  suggest(topics) {
    const having = (kinds: typeof TELLING) =>
      topics.filter(
        ({ name, schemaName, messageCount }) =>
          messageCount > 0 && kinds.includes(kindOf(schemaName, name)),
      );
    const telling = having(TELLING);
    const shown = (telling.length > 0 ? telling : having(SPARE)).slice(0, MOST_TOPICS);
    if (shown.length === 0 && having(["transforms"]).length === 0) return [];
    const config = {
      topics: Object.fromEntries(shown.map(({ name }) => [name, { visible: true }])),
      scene: { transforms: { visible: telling.length === 0 } },
    };
    return [{ area: "main", config }];
  },
};
