import type { Header, Point, Pose, RGBA, Time } from "./types";

export enum MarkerTypes {
  ARROW,
  CUBE,
  SPHERE,
  CYLINDER,
  LINE_STRIP,
  LINE_LIST,
  CUBE_LIST,
  SPHERE_LIST,
  POINTS,
  TEXT_VIEW_FACING,
  MESH_RESOURCE,
  TRIANGLE_LIST,
}

/** @schema visualization_msgs/Marker */
export interface IMarker {
  header: Header;
  ns: string;
  id: number;
  type: number;
  action: number;
  pose: Pose;
  scale: Point;
  color: RGBA;
  lifetime: Time;
  frame_locked: boolean;
  points: Point[];
  colors: RGBA[];
  text: string;
  mesh_resource: string;
  mesh_use_embedded_materials: boolean;
}

export type IRosMarker = IMarker;

/** @schema visualization_msgs/ImageMarker */
export interface ImageMarker {
  header: Header;
  ns: string;
  id: number;
  type: number;
  action: number;
  position: Point;
  scale: number;
  outline_color: RGBA;
  filled: boolean;
  fill_color: RGBA;
  lifetime: Time;
  points: Point[];
  outline_colors: RGBA[];
}

const origin = (): Point => ({ x: 0, y: 0, z: 0 });
const clear = (): RGBA => ({ r: 0, g: 0, b: 0, a: 0 });
const common = () => ({
  header: { frame_id: "", stamp: { sec: 0, nsec: 0 }, seq: 0 },
  ns: "",
  id: 0,
  type: 0,
  action: 0,
  lifetime: { sec: 0, nsec: 0 },
  points: [],
});

/** Fields that are not given are zero or empty, so a marker needs a `scale` and a `color` to show. */
export function buildRosMarker(fields?: Partial<IRosMarker>): IRosMarker {
  return {
    ...common(),
    pose: { position: origin(), orientation: { x: 0, y: 0, z: 0, w: 1 } },
    scale: origin(),
    color: clear(),
    frame_locked: false,
    colors: [],
    text: "",
    mesh_resource: "",
    mesh_use_embedded_materials: false,
    ...fields,
  };
}

export function buildImageMarker(fields?: Partial<ImageMarker>): ImageMarker {
  return {
    ...common(),
    position: origin(),
    scale: 0,
    outline_color: clear(),
    filled: false,
    fill_color: clear(),
    outline_colors: [],
    ...fields,
  };
}

export type Marker = IMarker;

/** `new Marker(fields)` is `buildRosMarker(fields)`. */
export const Marker = function (fields?: Partial<IMarker>) {
  return buildRosMarker(fields);
} as unknown as new (fields?: Partial<IMarker>) => IMarker;
