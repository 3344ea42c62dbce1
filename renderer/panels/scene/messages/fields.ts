// Reads a message's fields in any of their spellings. What is absent gets its default.
import {
  normalized,
  poseAt,
  vector,
  type Pose,
  type Vector,
} from "../../../../engine/transforms/pose";
import { bytesOf, fromBase64 } from "../../../../engine/util/bytes";
import { isList } from "../../../../engine/util/values";
import type { MessageEvent } from "../../../../extensions-sdk/api";

/** Each from 0 to 1. */
export type Color = readonly [red: number, green: number, blue: number, alpha: number];

/** Where and when. Times are in seconds. */
export interface Header {
  readonly frame: string;
  readonly stamp: number;
}

const camelCases = new Map<string, string>();

export function get(message: unknown, name: string): unknown {
  const record = message as Record<string, unknown> | null | undefined;
  const value = record?.[name];
  if (value != null) return value;
  if (!camelCases.has(name)) {
    camelCases.set(
      name,
      name.replace(/_(.)/g, (_all, letter: string) => letter.toUpperCase()),
    );
  }
  return record?.[camelCases.get(name)!] ?? undefined;
}

export const number = (message: unknown, name: string, fallback = 0) =>
  Number(get(message, name) ?? fallback);
export const flag = (message: unknown, name: string) => Boolean(get(message, name));

export function text(message: unknown, name: string): string {
  const value = get(message, name);
  return typeof value === "string" ? value : "";
}

export function list(message: unknown, name: string): readonly unknown[] {
  const value = get(message, name);
  return Array.isArray(value) ? value : isList(value) ? Array.from(value) : [];
}

/** JSON writes NaN as `null`. */
export const numbers = (message: unknown, name: string) =>
  list(message, name).map((value) => Number(value ?? NaN));

export function bytes(message: unknown, name = "data"): Uint8Array {
  const value = get(message, name);
  if (typeof value === "string") return fromBase64(value);
  if (ArrayBuffer.isView(value)) return bytesOf(value);
  return Uint8Array.from(numbers(message, name));
}

export function seconds(time: unknown): number {
  const nanos = get(time, "nsec") ?? get(time, "nanosec") ?? get(time, "nanos") ?? 0;
  return Number(get(time, "sec") ?? get(time, "seconds") ?? 0) + Number(nanos) / 1e9;
}

/** ROS treats `/map` and `map` as one frame. */
export const frameName = (name: string) => name.replace(/^\//, "");

export function headerOf(message: unknown): Header {
  const header = get(message, "header");
  return {
    frame: frameName(text(header ?? message, "frame_id")),
    stamp: seconds(get(header, "stamp") ?? get(message, "timestamp")),
  };
}

/** A message without a stamp counts as of its arrival. */
export function eventHeader({ message, receiveTime }: MessageEvent): Header {
  const { frame, stamp } = headerOf(message);
  return { frame, stamp: stamp || seconds(receiveTime) };
}

export const vectorOf = (value: unknown): Vector =>
  vector(number(value, "x"), number(value, "y"), number(value, "z"));

/** A pose or a transform. */
export function poseOf(value: unknown): Pose {
  const turn = get(value, "orientation") ?? get(value, "rotation");
  return poseAt(
    vectorOf(get(value, "position") ?? get(value, "translation")),
    normalized({
      x: number(turn, "x"),
      y: number(turn, "y"),
      z: number(turn, "z"),
      w: number(turn, "w"),
    }),
  );
}

export const colorOf = (value: unknown): Color => [
  number(value, "r"),
  number(value, "g"),
  number(value, "b"),
  number(value, "a"),
];
