import * as z from "zod";

import { recordOf } from "../../../engine/util/values";
import { list, text } from "../scene/messages/fields";
import { getIn } from "../scene/saved-state";
import { amount, choice, optionalPaint, toggle, triple, words } from "../scene/style";

/** The state as it is saved. Each part is read through its style, so unknown keys survive. */
export type Config = Readonly<Record<string, unknown>>;

export const GRID_LAYER = "foxglove.Grid";
export const URDF_LAYER = "foxglove.Urdf";
export const DEGREE = Math.PI / 180;

export const GENERAL = {
  followTf: words("Display frame"),
  followMode: choice("Follow", {
    "follow-pose": "Pose",
    "follow-position": "Position",
    "follow-none": "Nothing",
  }),
};

export const CAMERA = {
  perspective: toggle("Perspective", true),
  distance: amount("Distance", 20, { min: 0.01, max: 1e7, step: 1 }),
  phi: amount("Tilt (°)", 60, { min: 0, max: 180, step: 5 }),
  thetaOffset: amount("Heading (°)", 45, { step: 5 }),
  targetOffset: triple("Target", [0, 0, 0]),
  fovy: amount("Field of view (°)", 45, { min: 1, max: 170, step: 5 }),
  near: amount("Near", 0.5, { min: 0.001, step: 0.1 }),
  far: amount("Far", 5000, { min: 1, step: 100 }),
};

export const SCENE = {
  backgroundColor: optionalPaint("Background", "Theme"),
  enableStats: toggle("Draw calls", false),
};

export const configSchema = z.unknown().transform((saved): Config => {
  const config = recordOf(saved);
  return {
    layers: { grid: { layerId: GRID_LAYER } },
    ...(config.checkedKeys ? migrate(config) : config),
  };
});

/** From the former "3D Panel". Each key is migrated until a change saves it in today's form. */
function migrate(old: Config): Config {
  const checked = list(old, "checkedKeys").flatMap(
    (key) => /^(?:t:)?(\/.*)/.exec(String(key))?.[1] ?? [],
  );
  const topics = checked.map(
    (topic) =>
      [topic, { ...recordOf(getIn(old, "settingsByKey", `t:${topic}`)), visible: true }] as const,
  );
  const camera = recordOf(old.cameraState);
  const isInRadians = Number(camera.fovy ?? 0) < Math.PI;
  const angles = ["phi", "thetaOffset", "fovy"].flatMap((key) =>
    typeof camera[key] === "number" ? [[key, camera[key] / DEGREE] as const] : [],
  );
  const modes = new Map([
    ["follow-orientation", "follow-pose"],
    ["follow", "follow-position"],
    ["no-follow", "follow-none"],
  ]);
  return {
    topics: Object.fromEntries(topics),
    scene:
      old.useThemeBackgroundColor === false ? { backgroundColor: old.customBackgroundColor } : {},
    publish: {
      poseTopic: old.clickToPublishPoseTopic,
      pointTopic: old.clickToPublishPointTopic,
      poseEstimateTopic: old.clickToPublishPoseEstimateTopic,
      poseEstimateXDeviation: old.clickToPublishPoseEstimateXDeviation,
      poseEstimateYDeviation: old.clickToPublishPoseEstimateYDeviation,
      poseEstimateThetaDeviation: old.clickToPublishPoseEstimateThetaDeviation,
    },
    ...old,
    followMode: modes.get(text(old, "followMode")) ?? old.followMode,
    cameraState: isInRadians ? { ...camera, fovy: 45, ...Object.fromEntries(angles) } : camera,
  };
}
