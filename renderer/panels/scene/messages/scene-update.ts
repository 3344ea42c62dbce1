import { arrow, type Primitive } from "../drawing/primitives";
import type { Change } from "./entities";
import {
  bytes,
  colorOf,
  flag,
  get,
  headerOf,
  list,
  number,
  numbers,
  poseOf,
  seconds,
  text,
  vectorOf,
} from "./fields";

const DELETE_ALL = 1;
const JOININGS = ["strip", "loop", "list"] as const;
/** A stamp further than this from its arrival is on another clock, which no lifetime can run on. */
const LARGEST_SKEW = 60;

export function readSceneUpdate(message: unknown, arrival: number): Change[] {
  const deletions = list(message, "deletions").map((deletion) => ({
    id: number(deletion, "type") === DELETE_ALL ? undefined : text(deletion, "id"),
    until: headerOf(deletion).stamp || Infinity,
  }));
  const entities = list(message, "entities").map((entity) => {
    const header = headerOf(entity);
    const birth = Math.abs(header.stamp - arrival) < LARGEST_SKEW ? header.stamp : arrival;
    return {
      ...header,
      id: text(entity, "id"),
      isFrameLocked: flag(entity, "frame_locked"),
      expiry: birth + (seconds(get(entity, "lifetime")) || Infinity),
      message: entity,
      primitives: () =>
        Object.entries(READERS).flatMap(([name, read]) => list(entity, name).flatMap(read)),
    };
  });
  return [...deletions, ...entities];
}

const placed = (part: unknown) => ({
  pose: poseOf(get(part, "pose")),
  color: colorOf(get(part, "color")),
});

function solid(kind: "cube" | "sphere" | "cylinder", part: unknown) {
  const { pose, color } = placed(part);
  return { kind, pose, color, size: vectorOf(get(part, "size")) };
}

function vertices(part: unknown) {
  const [points, colors, indices] = [
    list(part, "points").map(vectorOf),
    list(part, "colors").map(colorOf),
    numbers(part, "indices"),
  ];
  const stray = indices.find((index) => !points[index]);
  if (stray !== undefined)
    throw new Error(`The index ${stray} is beyond the ${points.length} points`);
  const pick = <Value>(values: Value[]) =>
    indices.length > 0 ? indices.map((index) => values[index]!) : values;
  return {
    ...placed(part),
    points: pick(points),
    colors: colors.length >= points.length ? pick(colors) : undefined,
  };
}

const READERS: Record<string, (part: unknown) => Primitive | Primitive[]> = {
  arrows(part) {
    const { pose, color } = placed(part);
    const shaft = {
      shaftLength: number(part, "shaft_length"),
      shaftDiameter: number(part, "shaft_diameter"),
    };
    const head = {
      headLength: number(part, "head_length"),
      headDiameter: number(part, "head_diameter"),
    };
    return arrow(pose, { ...shaft, ...head }, color);
  },
  cubes: (part) => solid("cube", part),
  spheres: (part) => solid("sphere", part),
  cylinders: (part) => ({
    ...solid("cylinder", part),
    taper: [number(part, "bottom_scale", 1), number(part, "top_scale", 1)],
  }),
  lines: (part) => ({
    kind: "lines",
    ...vertices(part),
    joining: JOININGS[number(part, "type")] ?? "strip",
    width: number(part, "thickness"),
    inPixels: flag(part, "scale_invariant"),
  }),
  triangles: (part) => ({ kind: "triangles", ...vertices(part) }),
  texts: (part) => ({
    kind: "text",
    ...placed(part),
    text: text(part, "text"),
    size: number(part, "font_size"),
    billboard: flag(part, "billboard"),
    inPixels: flag(part, "scale_invariant"),
  }),
  models(part) {
    const { pose, color } = placed(part);
    const data = bytes(part);
    return {
      kind: "model",
      pose,
      size: vectorOf(get(part, "scale")),
      url: text(part, "url"),
      data: data.length > 0 ? data : undefined,
      mediaType: text(part, "media_type"),
      color: flag(part, "override_color") ? color : undefined,
    };
  },
};
