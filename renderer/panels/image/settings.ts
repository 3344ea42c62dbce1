import type { SettingsTreeField, SettingsTreeNodes } from "../../../extensions-sdk/api";
import { drawableInputs, topicNodes } from "../scene/layers";
import { IMAGE_KINDS, topicsOf, type Input } from "../scene/messages/schemas";
import { DEPTH_STYLE } from "../scene/pictures/depth-style";
import { getIn, isSwitchedOn } from "../scene/saved-state";
import { nameField, styleFields } from "../scene/style";
import { SOURCE, type Config, type ImageMode } from "./config";
import type { View } from "./view";

/** The topics that can be projected over an image. */
export function overlayInputs(inputs: readonly Input[]): Input[] {
  return drawableInputs(inputs).filter(
    ({ kind }) => kind !== "calibration" && !IMAGE_KINDS.includes(kind),
  );
}

export function settingsNodes(
  { world, feed }: View,
  config: Config,
  mode: ImageMode,
  isProjecting: boolean,
): SettingsTreeNodes {
  const { inputs } = world;
  const saved = config.imageMode;
  const annotations = topicsOf(inputs, ["annotations"]);
  const overlays = overlayInputs(inputs);
  const options = [0, 90, 180, 270].map((value) => ({ value, label: `${value}°` }));
  const rotation: SettingsTreeField = {
    label: "Rotation",
    input: "toggle",
    value: mode.rotation,
    options,
  };
  const fields = styleFields(SOURCE, saved, {
    rectifyImage: mode.calibrationTopic !== "",
    synchronize: annotations.length > 0,
  });
  if (isProjecting)
    fields.rectifyImage = {
      label: "Undistort",
      input: "boolean",
      value: true,
      disabled: true,
      help: "3D topics line up only with an undistorted image",
    };
  return {
    general: {
      label: "Image",
      fields: {
        ...fields,
        imageTopic: {
          ...nameField("Topic", mode.imageTopic, topicsOf(inputs, IMAGE_KINDS)),
          error: feed.pictureProblem,
        },
        calibrationTopic: {
          ...nameField(
            "Calibration",
            mode.calibrationTopic,
            topicsOf(inputs, ["calibration"]),
            "None",
          ),
          error: feed.calibrationProblem,
        },
        rotation,
      },
    },
    colors: feed.picture?.isMeasured
      ? {
          label: "Colours",
          fields: styleFields(DEPTH_STYLE, saved, {
            colorMap: mode.colorMode !== "gradient",
            gradient: mode.colorMode === "gradient",
          }),
        }
      : undefined,
    annotations:
      annotations.length > 0
        ? {
            label: "Annotations",
            children: Object.fromEntries(
              annotations.map((topic) => [
                topic,
                { label: topic, visible: isSwitchedOn(getIn(saved, "annotations", topic)) },
              ]),
            ),
          }
        : undefined,
    topics:
      overlays.length > 0 && mode.calibrationTopic
        ? { label: "3D topics", children: topicNodes(world, overlays, config.topics) }
        : undefined,
  };
}

/** Where in the saved state a field of the settings tree lies. */
export function savedPath(path: readonly string[]): readonly string[] {
  if (path[0] === "topics") return path;
  return ["imageMode", ...(path[0] === "annotations" ? path : path.slice(1))];
}
