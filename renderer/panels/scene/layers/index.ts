import type { SettingsIcon, SettingsTreeChildren } from "../../../../extensions-sdk/api";
import type { Layer, LayerHost } from "../layer";
import type { Input, Kind } from "../messages/schemas";
import { getIn, isSwitchedOn } from "../saved-state";
import type { LayerPlan, World } from "../world";
import { frustum, PictureLayer } from "./camera";
import { CloudLayer } from "./cloud";
import { EntityLayer } from "./entities";
import { grid, occupancy, voxels } from "./grids";
import { LatestLayer, type Depiction } from "./latest";
import { path, point, polygon, pose, poses } from "./poses";
import { UrdfLayer } from "./urdf";

type Create = (host: LayerHost, input: Input) => Layer;

const latest =
  (depiction: Depiction): Create =>
  (host, input) =>
    new LatestLayer(host, input, depiction);
const cloud: Create = (host, input) => new CloudLayer(host, input);
const entities: Create = (host, input) => new EntityLayer(host, input);
const picture: Create = (host, input) => new PictureLayer(host, input);

const LAYERS: Partial<Record<Kind, [SettingsIcon, Create]>> = {
  cloud: ["Points", cloud],
  compressedCloud: ["Points", cloud],
  scan: ["Radar", cloud],
  scene: ["Shapes", entities],
  markers: ["Shapes", entities],
  grid: ["Cells", latest(grid)],
  occupancy: ["Cells", latest(occupancy)],
  voxels: ["Cube", latest(voxels)],
  pose: ["Flag", latest(pose)],
  poses: ["Timeline", latest(poses)],
  path: ["Timeline", latest(path)],
  polygon: ["Star", latest(polygon)],
  point: ["Circle", latest(point)],
  calibration: ["Camera", latest(frustum)],
  rawImage: ["ImageProjection", picture],
  compressedImage: ["ImageProjection", picture],
  video: ["ImageProjection", picture],
  urdf: ["PrecisionManufacturing", (host, input) => new UrdfLayer(host, input)],
};

/** One input for each topic that can be drawn in 3D. */
export function drawableInputs(inputs: readonly Input[]): Input[] {
  const drawable = inputs.filter(({ kind }) => LAYERS[kind]);
  return drawable.filter(({ topic }, index) => topic !== drawable[index - 1]?.topic);
}

/** A layer for each topic that is switched on. `topics` is that key of the panel's state. */
export function topicPlans(drawable: readonly Input[], topics: unknown): LayerPlan[] {
  return drawable
    .filter(({ topic }) => isSwitchedOn(getIn(topics, topic)))
    .map((input) => ({
      id: `topics/${input.topic}`,
      recipe: `${input.kind} ${input.convertTo ?? ""}`,
      label: input.topic,
      settings: getIn(topics, input.topic),
      create: (host) => LAYERS[input.kind]![1](host, input),
    }));
}

export function topicNodes(
  world: World,
  drawable: readonly Input[],
  topics: unknown,
): SettingsTreeChildren {
  return Object.fromEntries(
    drawable.map(({ topic, kind }) => [
      topic,
      {
        ...world.settingsNode(`topics/${topic}`),
        label: topic,
        icon: LAYERS[kind]![0],
        visible: isSwitchedOn(getIn(topics, topic)),
        defaultExpansionState: "collapsed",
      },
    ]),
  );
}
