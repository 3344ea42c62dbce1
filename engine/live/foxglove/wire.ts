// What both ends of the protocol need, beyond what `@foxglove/ws-protocol` has.
import type { ParameterValue } from "@foxglove/extension";

import type { Schema } from "../../source/source";
import { concatBytes, encodeText, fromBase64, textOf, toBase64, viewOf } from "../../util/bytes";
import type { PlaybackRequest, ServerPlayback } from "../link";

/** SDK servers accept only the first, and old bridges only the second. */
export const SUBPROTOCOLS = ["foxglove.sdk.v1", "foxglove.websocket.v1"];
export const PLAYBACK_STATE_OPCODE = 5;
export const PLAYBACK_REQUEST_OPCODE = 3;

const STATUSES = ["playing", "paused", "buffering", "ended"] as const;
const BINARY_SCHEMAS = new Set(["protobuf", "flatbuffer"]);
/** For servers that name only the message encoding. */
const USUAL_SCHEMA_ENCODINGS = new Map([
  ["json", "jsonschema"],
  ["protobuf", "protobuf"],
  ["flatbuffer", "flatbuffer"],
  ["ros1", "ros1msg"],
  ["cdr", "ros2msg"],
]);

export interface WireSchema {
  readonly encoding: string;
  readonly schemaName: string;
  readonly schema?: string;
  readonly schemaEncoding?: string;
}

export function schemaFromWire(wire: WireSchema): Schema | undefined {
  const { schemaName: name, schema = "" } = wire;
  if (!name && !schema) return undefined;
  const encoding = wire.schemaEncoding || (USUAL_SCHEMA_ENCODINGS.get(wire.encoding) ?? "");
  const data = BINARY_SCHEMAS.has(encoding) ? fromBase64(schema) : encodeText(schema);
  return { name, encoding, data };
}

export function schemaToWire(encoding: string, schema: Schema | undefined): WireSchema {
  if (!schema?.encoding) return { encoding, schemaName: schema?.name ?? "", schema: "" };
  const text = BINARY_SCHEMAS.has(schema.encoding) ? toBase64(schema.data) : textOf(schema.data);
  return { encoding, schemaName: schema.name, schema: text, schemaEncoding: schema.encoding };
}

export interface WireParameter {
  readonly name: string;
  readonly value?: unknown;
  readonly type?: string;
}

export function parameterFromWire({ value, type }: WireParameter): ParameterValue {
  if (type === "byte_array" && typeof value === "string") return fromBase64(value);
  return (value ?? undefined) as ParameterValue;
}

/** JSON cannot tell 1.0 from 1, so a parameter that was a float is tagged as one again. */
export function parameterToWire(name: string, value: unknown, was?: WireParameter): WireParameter {
  if (value instanceof Uint8Array) return { name, value: toBase64(value), type: "byte_array" };
  const hasFraction = (each: unknown) =>
    [each].flat().some((item) => typeof item === "number" && !Number.isInteger(item));
  const isFloat =
    [value].flat().every((item) => typeof item === "number") &&
    (was?.type?.startsWith("float64") || hasFraction(was?.value) || hasFraction(value));
  if (!isFloat) return { name, value };
  return { name, value, type: Array.isArray(value) ? "float64_array" : "float64" };
}

/** Both playback frames have 15 bytes of fields, and then a request's id. */
const ID_LENGTH_AT = 15;

function playbackFrame(opcode: number, id: string, fill: (view: DataView) => void): Uint8Array {
  const text = encodeText(id);
  const frame = concatBytes([new Uint8Array(ID_LENGTH_AT + 4), text]);
  const view = viewOf(frame);
  view.setUint8(0, opcode);
  fill(view);
  view.setUint32(ID_LENGTH_AT, text.length, true);
  return frame;
}

export function encodePlaybackState(state: ServerPlayback, requestId = ""): Uint8Array {
  return playbackFrame(PLAYBACK_STATE_OPCODE, requestId, (view) => {
    view.setUint8(1, STATUSES.indexOf(state.status));
    view.setBigUint64(2, state.time, true);
    view.setFloat32(10, state.speed, true);
    view.setUint8(14, Number(state.didSeek));
  });
}

export function parsePlaybackState(frame: Uint8Array): ServerPlayback {
  const view = viewOf(frame);
  return {
    status: STATUSES[view.getUint8(1)] ?? "paused",
    time: view.getBigUint64(2, true),
    speed: speedAt(view, 10),
    didSeek: view.getUint8(14) !== 0,
  };
}

export function encodePlaybackRequest(request: PlaybackRequest, id: string): Uint8Array {
  return playbackFrame(PLAYBACK_REQUEST_OPCODE, id, (view) => {
    view.setUint8(1, request.isPlaying ? 0 : 1);
    view.setFloat32(2, request.speed, true);
    view.setUint8(6, Number(request.seekTo !== undefined));
    view.setBigUint64(7, request.seekTo ?? 0n, true);
  });
}

export function parsePlaybackRequest(frame: Uint8Array): PlaybackRequest & { id: string } {
  const view = viewOf(frame);
  return {
    isPlaying: view.getUint8(1) === 0,
    speed: speedAt(view, 2),
    seekTo: view.getUint8(6) === 0 ? undefined : view.getBigUint64(7, true),
    id: textOf(frame.subarray(ID_LENGTH_AT + 4)),
  };
}

/** Rounded, so that 0.1 comes back as 0.1. */
const speedAt = (view: DataView, at: number) => Number(view.getFloat32(at, true).toPrecision(6));
