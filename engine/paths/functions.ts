import type { StructType, ValueType } from "../../extensions-sdk/api/value-type";
import { isTime } from "../time";
import { getField, isList } from "../util/values";
import { FLOAT64 } from "../value-type";

interface PathFunction {
  readonly takes: "number" | "list" | "vector" | "struct";
  readonly gives: ValueType;
  readonly hasArgument?: boolean;
  /** Gives `undefined` for a value that it does not apply to. */
  apply(value: unknown, argument: number): unknown;
}

/** What a value counts as on an axis; `undefined` where it is no quantity. */
export function toNumber(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  if (typeof value === "bigint" || typeof value === "boolean") return Number(value);
  if (typeof value === "string") {
    // Diagnostics carry their numbers as text.
    const parsed = value.trim() === "" ? NaN : Number(value);
    return Number.isNaN(parsed) ? undefined : parsed;
  }
  return isTime(value) ? value.sec + value.nsec / 1e9 : undefined;
}

function scalar(compute: (x: number, argument: number) => number, hasArgument = false) {
  return {
    takes: "number",
    gives: FLOAT64,
    hasArgument,
    apply(value, argument) {
      const x = toNumber(value);
      return x === undefined ? undefined : compute(x, argument);
    },
  } satisfies PathFunction;
}

function conversion(
  from: readonly string[],
  to: readonly string[],
  convert: (...components: number[]) => number[],
): PathFunction {
  const fields = to.map((name) => ({ name, type: FLOAT64 }));
  return {
    takes: "struct",
    gives: { kind: "struct", name: to.join(" "), fields } satisfies StructType,
    apply(value) {
      const components = from.map((name) => toNumber(getField(value, name)));
      if (!components.every((component) => component !== undefined)) return undefined;
      return Object.fromEntries(convert(...components).map((result, at) => [to[at]!, result]));
    },
  };
}

/** Rotations about the fixed X, Y and Z axes in that order, as in ROS. */
function toRollPitchYaw(x: number, y: number, z: number, w: number): number[] {
  const sinPitch = (2 * (w * y - z * x)) / (x * x + y * y + z * z + w * w);
  return [
    Math.atan2(2 * (w * x + y * z), w * w - x * x - y * y + z * z),
    Math.asin(Math.max(-1, Math.min(1, sinPitch))),
    Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z),
  ];
}

function toQuaternion(roll: number, pitch: number, yaw: number): number[] {
  const [sr, sp, sy] = [Math.sin(roll / 2), Math.sin(pitch / 2), Math.sin(yaw / 2)];
  const [cr, cp, cy] = [Math.cos(roll / 2), Math.cos(pitch / 2), Math.cos(yaw / 2)];
  return [
    sr * cp * cy - cr * sp * sy,
    cr * sp * cy + sr * cp * sy,
    cr * cp * sy - sr * sp * cy,
    cr * cp * cy + sr * sp * sy,
  ];
}

function norm(value: unknown): number | undefined {
  const parts = isList(value) ? Array.from(value) : ["x", "y", "z"].map((n) => getField(value, n));
  const numbers = parts.map(toNumber).filter((part) => part !== undefined);
  if (numbers.length === 0) return undefined;
  return Math.sqrt(numbers.reduce((sum, part) => sum + part * part, 0));
}

const FROM_MATH = [
  ...(["abs", "ceil", "floor", "round", "trunc", "sign", "sqrt", "exp"] as const),
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "log", "log1p", "log2", "log10"] as const),
];
const degrees = scalar((x) => (x * 180) / Math.PI);
const radians = scalar((x) => (x * Math.PI) / 180);
const QUATERNION = ["x", "y", "z", "w"];
const ANGLES = ["roll", "pitch", "yaw"];

export const FUNCTIONS: ReadonlyMap<string, PathFunction> = new Map<string, PathFunction>([
  ...FROM_MATH.map((name) => [name, scalar((x) => Math[name](x))] as const),
  ["negative", scalar((x) => -x)],
  ["degrees", degrees],
  ["rad2deg", degrees],
  ["radians", radians],
  ["deg2rad", radians],
  ["add", scalar((x, argument) => x + argument, true)],
  ["sub", scalar((x, argument) => x - argument, true)],
  ["mul", scalar((x, argument) => x * argument, true)],
  ["div", scalar((x, argument) => x / argument, true)],
  ["length", { takes: "list", gives: FLOAT64, apply: (v) => (isList(v) ? v.length : undefined) }],
  ["norm", { takes: "vector", gives: FLOAT64, apply: norm }],
  ["rpy", conversion(QUATERNION, ANGLES, toRollPitchYaw)],
  ["quat", conversion(ANGLES, QUATERNION, toQuaternion)],
]);
