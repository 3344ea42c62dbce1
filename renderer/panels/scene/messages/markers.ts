import {
  compose,
  lengthOf,
  minus,
  pointing,
  poseAt,
  vector,
} from "../../../../engine/transforms/pose";
import { arrow, plainArrow, type Lines, type Primitive, type Solid } from "../drawing/primitives";
import type { Change } from "./entities";
import {
  bytes,
  colorOf,
  flag,
  get,
  headerOf,
  list,
  number,
  poseOf,
  seconds,
  text,
  vectorOf,
} from "./fields";

const ACTIONS = { delete: 2, deleteAll: 3 };
const TYPES = [
  "arrow",
  "cube",
  "sphere",
  "cylinder",
  "lineStrip",
  "lineList",
  "cubeList",
  "sphereList",
  "points",
  "text",
  "mesh",
  "triangleList",
  "arrowStrip",
] as const;

/** A `Marker` or a `MarkerArray`. */
export function readMarkers(message: unknown, arrival: number): Change[] {
  return (get(message, "markers") ? list(message, "markers") : [message]).map((marker) => {
    const namespace = text(marker, "ns");
    const id = `${namespace}/${number(marker, "id")}`;
    const action = number(marker, "action");
    if (action === ACTIONS.deleteAll) return { until: Infinity };
    if (action === ACTIONS.delete) return { id, until: Infinity };
    const { frame, stamp } = headerOf(marker);
    return {
      id,
      namespace,
      frame,
      stamp: stamp || arrival,
      isFrameLocked: flag(marker, "frame_locked"),
      expiry: arrival + (seconds(get(marker, "lifetime")) || Infinity),
      message: marker,
      primitives: () => primitivesOf(marker),
    };
  });
}

function primitivesOf(marker: unknown): Primitive[] {
  const pose = poseOf(get(marker, "pose"));
  const size = vectorOf(get(marker, "scale"));
  const color = colorOf(get(marker, "color"));
  const points = list(marker, "points").map(vectorOf);
  const given = list(marker, "colors").map(colorOf);
  const colors = given.length === points.length ? given : undefined;

  const lines = (joining: Lines["joining"]): Lines[] => [
    { kind: "lines", pose, color, points, colors, joining, width: size.x },
  ];
  const solids = (kind: Solid["kind"]) =>
    points.map((point, index) => ({
      kind,
      pose: compose(pose, poseAt(point)),
      size,
      color: colors?.[index] ?? color,
    }));
  const arrowFrom = (index: number) => {
    const along = minus(points[index + 1]!, points[index]!);
    const length = lengthOf(along);
    const headLength = Math.min(length, size.z || length * 0.23);
    const parts = {
      shaftLength: length - headLength,
      shaftDiameter: size.x,
      headLength,
      headDiameter: size.y,
    };
    return arrow(compose(pose, poseAt(points[index]!, pointing(along))), parts, color);
  };

  const type = TYPES[number(marker, "type")];
  switch (type) {
    case "arrow":
      return points.length >= 2 ? arrowFrom(0) : plainArrow(pose, size.x, size.y, color);
    case "arrowStrip":
      return points.slice(1).flatMap((_point, index) => arrowFrom(index));
    case "cube":
    case "sphere":
    case "cylinder":
      return [{ kind: type, pose, size, color }];
    case "lineStrip":
      return lines("strip");
    case "lineList":
      return lines("list");
    case "points":
      return lines("dots");
    case "cubeList":
      return solids("cube");
    case "sphereList":
      return solids("sphere");
    case "text":
      return [
        { kind: "text", pose, color, text: text(marker, "text"), size: size.z, billboard: true },
      ];
    case "mesh": {
      const file = get(marker, "mesh_file");
      const data = bytes(file);
      const source =
        data.length > 0
          ? { url: text(file, "filename"), data }
          : { url: text(marker, "mesh_resource") };
      const paint = flag(marker, "mesh_use_embedded_materials")
        ? { fallbackColor: color[3] > 0 ? color : undefined }
        : { color };
      return [{ kind: "model", pose, size, ...source, ...paint }];
    }
    case "triangleList": {
      const perFace =
        given.length * 3 === points.length ? given.flatMap((each) => [each, each, each]) : colors;
      const corners = points.map(({ x, y, z }) =>
        vector(x * (size.x || 1), y * (size.y || 1), z * (size.z || 1)),
      );
      return [{ kind: "triangles", pose, color, points: corners, colors: perFace }];
    }
    default:
      throw new Error(`There is no marker type ${number(marker, "type")}`);
  }
}
