import * as z from "zod";

import { recordOf } from "../../../engine/util/values";
import { list } from "../scene/messages/fields";
import { DEPTH_STYLE } from "../scene/pictures/depth-style";
import { amount, toggle, words, type Values } from "../scene/style";

/** The state as it is saved. Each part is read through its style, so unknown keys survive. */
export type Config = Readonly<Record<string, unknown>>;

export const SOURCE = {
  imageTopic: words("Topic"),
  calibrationTopic: words("Calibration"),
  rectifyImage: toggle("Undistort", false),
  synchronize: toggle("Match annotations by time", false),
  flipHorizontal: toggle("Flip horizontally", false),
  flipVertical: toggle("Flip vertically", false),
  rotation: amount("Rotation", 0, {}),
};
export const IMAGE_MODE = { ...SOURCE, ...DEPTH_STYLE };
export type ImageMode = Values<typeof IMAGE_MODE>;

export const configSchema = z.unknown().transform((saved): Config => {
  const config = recordOf(saved);
  // The former "ImageViewPanel" kept these at the top, where `synchronize` is also found today.
  const { cameraTopic, synchronize, rotation, flipHorizontal, flipVertical, minValue, maxValue } =
    config;
  const annotations = Object.fromEntries(
    list(config, "enabledMarkerTopics").map((topic) => [String(topic), { visible: true }]),
  );
  const former = {
    imageTopic: cameraTopic,
    rotation,
    flipHorizontal,
    flipVertical,
    minValue,
    maxValue,
    annotations,
  };
  return {
    ...config,
    imageMode: { synchronize, ...(config.imageMode ? recordOf(config.imageMode) : former) },
  };
});
