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
const OVER_THE_SHOULDER = { distance: 15, phi: 64, thetaOffset: 105, targetOffset: [2.5, 0, 0] };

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
    const isRobotAlone = telling.length > 0 && telling.length === having(["urdf"]).length;
    const config = {
      topics: Object.fromEntries(shown.map(({ name }) => [name, { visible: true }])),
      cameraState: isRobotAlone ? { distance: 3, thetaOffset: -45 } : OVER_THE_SHOULDER,
      scene: { transforms: { visible: telling.length === 0 } },
    };
    return [{ area: "main", config }];
  },
};
