import type { Vector } from "../../../engine/transforms/pose";
import { recordOf } from "../../../engine/util/values";
import type { RenderState } from "../../../extensions-sdk/api";
import { UrdfLayer } from "../scene/layers/urdf";
import { text } from "../scene/messages/fields";
import { getIn } from "../scene/saved-state";
import type { LayerPlan, World } from "../scene/world";
import { GRID_LAYER, URDF_LAYER, type Config } from "./config";
import { FramesLayer } from "./frames-layer";
import { GroundLayer } from "./ground-layer";
import { MarksLayer } from "./marks-layer";

/** The layers that the user has added, of the types that can be drawn. */
export function customLayers({ layers }: Config) {
  return Object.entries(recordOf(layers)).flatMap(([key, saved]) => {
    const type = text(saved, "layerId");
    const label = text(saved, "label") || (type === GRID_LAYER ? "Grid" : "URDF");
    const isVisible = getIn(saved, "visible") !== false;
    return type === GRID_LAYER || type === URDF_LAYER
      ? [{ key, type, label, isVisible, saved }]
      : [];
  });
}

/** All the layers but those of topics. */
export function ownPlans(
  world: World,
  config: Config,
  marks: readonly Vector[],
  parameters: RenderState["parameters"],
): LayerPlan[] {
  const custom = customLayers(config)
    .filter(({ isVisible }) => isVisible)
    .map(({ key, type, label, saved }): LayerPlan => {
      const parameterValue = parameters?.get(text(saved, "parameter") || "/robot_description");
      return {
        id: `layers/${key}`,
        recipe: type,
        label,
        settings: { ...recordOf(saved), parameterValue },
        create: (host) => (type === GRID_LAYER ? new GroundLayer(host) : new UrdfLayer(host)),
      };
    });
  return [
    ...custom,
    {
      id: "frames",
      recipe: "",
      label: "Frame",
      settings: { style: getIn(config, "scene", "transforms"), frames: config.transforms },
      create: (host) => new FramesLayer(host, (frame) => world.locate(frame)),
    },
    { id: "marks", recipe: "", label: "", settings: marks, create: (host) => new MarksLayer(host) },
  ];
}
