import type {
  SettingsTreeNode,
  SettingsTreeNodeAction,
  SettingsTreeNodes,
} from "../../../extensions-sdk/api";
import { drawableInputs, topicNodes } from "../scene/layers";
import { frameName } from "../scene/messages/fields";
import { nameField, readStyle, styleFields } from "../scene/style";
import type { World } from "../scene/world";
import { CAMERA, GENERAL, SCENE, URDF_LAYER, type Config } from "./config";
import { customLayers } from "./plans";
import { PUBLISH } from "./publish";

const action = (id: string, label: string): SettingsTreeNodeAction => ({
  type: "action",
  id,
  label,
});

export function settingsNodes(
  world: World,
  config: Config,
  canPublish: boolean,
): SettingsTreeNodes {
  const wanted = frameName(readStyle(GENERAL, config).followTf);
  const { frames } = world.tree;
  const followTf = {
    ...nameField(
      "Display frame",
      wanted,
      [...frames].sort(),
      world.displayFrame ? `Automatic (${world.displayFrame})` : "Automatic",
    ),
    error:
      wanted && frames.size > 0 && !frames.has(wanted)
        ? `There is no such frame; "${world.displayFrame}" stands in`
        : undefined,
  };
  const layers = customLayers(config).map(
    ({ key, type, label, isVisible }): [string, SettingsTreeNode] => [
      key,
      {
        ...world.settingsNode(`layers/${key}`),
        label,
        icon: type === URDF_LAYER ? "PrecisionManufacturing" : "Grid",
        visible: isVisible,
        defaultExpansionState: type === URDF_LAYER ? "expanded" : "collapsed",
        actions: [
          ...(type === URDF_LAYER ? [action("choose-urdf", "Choose file…")] : []),
          action("remove", "Remove"),
        ],
      },
    ],
  );
  const { type } = readStyle(PUBLISH, config.publish);
  const isEstimate = type === "pose_estimate";
  const publishFields = styleFields(PUBLISH, config.publish, {
    pointTopic: type === "point",
    poseTopic: type === "pose",
    poseEstimateTopic: isEstimate,
    poseEstimateXDeviation: isEstimate,
    poseEstimateYDeviation: isEstimate,
    poseEstimateThetaDeviation: isEstimate,
  });
  const collapsed = { defaultExpansionState: "collapsed" } as const;
  return {
    general: { label: "Frame", fields: { ...styleFields(GENERAL, config), followTf } },
    topics: {
      label: "Topics",
      actions: [action("show-all", "Show all"), action("hide-all", "Hide all")],
      children: topicNodes(world, drawableInputs(world.inputs), config.topics),
    },
    layers: {
      label: "Layers",
      actions: [
        action("add-grid", "Add grid"),
        action("add-urdf", "Add URDF"),
        action("add-folder", "Add package folder…"),
        action("forget-folders", "Forget chosen files and folders"),
      ],
      children: Object.fromEntries(layers),
    },
    transforms: { ...world.settingsNode("frames"), label: "Transforms", ...collapsed },
    cameraState: { label: "View", fields: styleFields(CAMERA, config.cameraState), ...collapsed },
    scene: { label: "Scene", fields: styleFields(SCENE, config.scene), ...collapsed },
    publish: canPublish ? { label: "Publish", fields: publishFields, ...collapsed } : undefined,
  };
}

/** Where in the saved state a field of the settings tree lies. */
export function savedPath(path: readonly string[]): readonly string[] {
  if (path[0] === "general") return path.slice(1);
  if (path[0] !== "transforms") return path;
  return path.length === 2 ? ["scene", ...path] : ["transforms", ...path.slice(-2)];
}
