import { Image } from "lucide-react";

import type { PanelDefinition } from "../../ui/panel-definition";
import { calibrationFor, IMAGE_KINDS, kindOf, type Kind } from "../scene/messages/schemas";

const MOST_CAMERAS = 4;

export const image: PanelDefinition = {
  type: "Image",
  formerTypes: ["ImageViewPanel"],
  title: "Image",
  description: "Camera pictures, video and depth",
  icon: Image,
  load: () => import("./ImagePanel"),
  suggest(topics) {
    const having = (kinds: readonly (Kind | undefined)[]) =>
      topics
        .filter(
          ({ schemaName, messageCount }) => messageCount > 0 && kinds.includes(kindOf(schemaName)),
        )
        .map(({ name }) => name);
    return having(IMAGE_KINDS)
      .slice(0, MOST_CAMERAS)
      .map((imageTopic) => {
        const calibrationTopic = calibrationFor(imageTopic, having(["calibration"]));
        return { area: "side", config: { imageMode: { imageTopic, calibrationTopic } } };
      });
  },
};
