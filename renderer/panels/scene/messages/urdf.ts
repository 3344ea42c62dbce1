import {
  aboutAxis,
  compose,
  fromRollPitchYaw,
  poseAt,
  scaled,
  vector,
  ZERO,
  type Pose,
  type Vector,
} from "../../../../engine/transforms/pose";
import type { Link } from "../../../../engine/transforms/tree";
import type { Primitive } from "../drawing/primitives";
import { frameName, get, list, number, numbers, text, type Color } from "./fields";

interface Joint extends Link {
  readonly name: string;
  readonly child: string;
  readonly type: string;
  readonly axis: Vector;
  readonly mimic?: { readonly joint: string; readonly multiplier: number; readonly offset: number };
}

export interface Robot {
  readonly links: ReadonlyMap<string, readonly Primitive[]>;
  readonly joints: readonly Joint[];
}

export interface UrdfOptions {
  readonly framePrefix: string;
  /** `auto` shows a link's collision shapes where it has no visual ones. */
  readonly displayMode: string;
  readonly fallbackColor: Color;
  readonly resolve: (filename: string) => string;
}

type Node = Element | undefined;
const all = (node: Node, tag: string) =>
  [...(node?.children ?? [])].filter(({ tagName }) => tagName === tag);
const first = (node: Node, tag: string): Node => all(node, tag)[0];
const attribute = (node: Node, name: string) => node?.getAttribute(name) ?? "";
const values = (node: Node, name: string) =>
  attribute(node, name).split(/\s+/).filter(Boolean).map(Number);

function triple(node: Node, name: string, fallback = ZERO): Vector {
  const [x = fallback.x, y = fallback.y, z = fallback.z] = values(node, name);
  return vector(x, y, z);
}

function originOf(node: Node): Pose {
  const origin = first(node, "origin");
  return poseAt(triple(origin, "xyz"), fromRollPitchYaw(triple(origin, "rpy")));
}

export function readUrdf(xml: string, options: UrdfOptions): Robot {
  const parsed = new DOMParser().parseFromString(xml.trim(), "text/xml");
  const fault = parsed.querySelector("parsererror div")?.textContent;
  const robot = parsed.documentElement;
  if (fault) throw new Error(`The URDF is not valid XML: ${fault.trim()}`);
  if (robot.tagName !== "robot") throw new Error("The URDF has no <robot> element");
  if (/<xacro:/.test(xml.replace(/<!--[^]*?-->/g, "")))
    throw new Error("This is a xacro file: expand it to URDF first");

  const frame = (node: Node, name: string) =>
    frameName(options.framePrefix + attribute(node, name));
  const colored = [...robot.querySelectorAll("material")].filter((each) => first(each, "color"));
  const materials = new Map(colored.map((each) => [attribute(each, "name"), each]));

  function shapeOf(part: Element): Primitive[] {
    const material = first(part, "material");
    const paint =
      first(material, "color") ??
      first(material && materials.get(attribute(material, "name")), "color");
    const [red = 1, green = 1, blue = 1, alpha = 1] = values(paint, "rgba");
    const color: Color = paint ? [red, green, blue, alpha] : options.fallbackColor;
    const pose = originOf(part);
    const shape = first(part, "geometry")?.children[0];
    const width = 2 * Number(attribute(shape, "radius"));
    switch (shape?.tagName) {
      case "box":
        return [{ kind: "cube", pose, color, size: triple(shape, "size") }];
      case "sphere":
        return [{ kind: "sphere", pose, color, size: vector(width, width, width) }];
      case "cylinder":
        return [
          {
            kind: "cylinder",
            pose,
            color,
            size: vector(width, width, Number(attribute(shape, "length"))),
          },
        ];
      case "mesh": {
        const url = options.resolve(attribute(shape, "filename"));
        return [
          {
            kind: "model",
            pose,
            url,
            size: triple(shape, "scale", vector(1, 1, 1)),
            fallbackColor: color,
          },
        ];
      }
      default:
        return [];
    }
  }

  function shapesOf(link: Element): Primitive[] {
    const { displayMode } = options;
    const isBare = displayMode !== "visual" && !first(link, "visual");
    return all(link, displayMode === "collision" || isBare ? "collision" : "visual").flatMap(
      shapeOf,
    );
  }

  return {
    links: new Map(all(robot, "link").map((link) => [frame(link, "name"), shapesOf(link)])),
    joints: all(robot, "joint").map((joint) => {
      const mimic = first(joint, "mimic");
      return {
        name: attribute(joint, "name"),
        type: attribute(joint, "type"),
        parent: frame(first(joint, "parent"), "link"),
        child: frame(first(joint, "child"), "link"),
        pose: originOf(joint),
        axis: triple(first(joint, "axis"), "xyz", vector(1, 0, 0)),
        mimic: mimic && {
          joint: attribute(mimic, "joint"),
          multiplier: values(mimic, "multiplier")[0] ?? 1,
          offset: values(mimic, "offset")[0] ?? 0,
        },
      };
    }),
  };
}

/** Each child link's pose in its parent, with the joints at these positions. */
export function poseJoints(
  joints: readonly Joint[],
  positions: ReadonlyMap<string, number>,
): Map<string, Link> {
  return new Map(
    joints.map(({ name, type, parent, child, pose, axis, mimic }) => {
      const position =
        positions.get(name) ??
        (mimic ? (positions.get(mimic.joint) ?? 0) * mimic.multiplier + mimic.offset : 0);
      const turns = type === "revolute" || type === "continuous";
      const motion = turns
        ? poseAt(ZERO, aboutAxis(axis, position))
        : poseAt(scaled(axis, type === "prismatic" ? position : 0));
      return [child, { parent, pose: compose(pose, motion) }];
    }),
  );
}

export function readJointStates(message: unknown): [name: string, position: number][] {
  if (get(message, "joints"))
    return list(message, "joints").map((joint) => [text(joint, "name"), number(joint, "position")]);
  const names = list(message, "name");
  return numbers(message, "position").map((position, index) => [String(names[index]), position]);
}
