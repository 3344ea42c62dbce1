import { ROAD } from "./drive";
import { vector } from "./geometry";
import { rosType } from "./ros-type";
import { FIXED_SHAPES, movingShapes, PAINT, type Material, type Shape } from "./scene";
import { headerAt, stream, type Stream } from "./streams";

const MARKER_TYPES = { box: 1, sphere: 2, cylinder: 3, lineStrip: 4 };
const EDGE_SEGMENTS = 48;
/** See-through, so that the lidar's points show on the surfaces. */
const OPACITY = 0.55;

/** Every message holds the whole scene, so that a seek to any time shows all of it. */
export function sceneStream(): Stream {
  return stream("/scene", rosType("visualization_msgs/MarkerArray"), 5, (time) => {
    const markers = [
      ...[...FIXED_SHAPES, ...movingShapes(time)].map(shapeMarker),
      ...[-ROAD.halfWidth, ROAD.halfWidth].map(roadEdge),
    ];
    return { markers: markers.map((each, id) => ({ ...each, id, header: headerAt(time, "map") })) };
  });
}

function shapeMarker({ kind, group, center, size, material }: Shape): object {
  const pose = { position: center };
  return { ns: group, type: MARKER_TYPES[kind], pose, scale: size, color: colorOf(material) };
}

function roadEdge(offset: number): object {
  const { radiusX, radiusY } = ROAD;
  const points = Array.from({ length: EDGE_SEGMENTS + 1 }, (_, index) => {
    const angle = (2 * Math.PI * index) / EDGE_SEGMENTS;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const outward = offset / Math.hypot(radiusY * cos, radiusX * sin);
    return vector((radiusX + outward * radiusY) * cos, (radiusY + outward * radiusX) * sin, 0);
  });
  const scale = vector(0.12, 0, 0);
  return { ns: "road", type: MARKER_TYPES.lineStrip, points, scale, color: colorOf(PAINT) };
}

function colorOf({ color: [red, green, blue] }: Material): object {
  return { r: red / 255, g: green / 255, b: blue / 255, a: OPACITY };
}
