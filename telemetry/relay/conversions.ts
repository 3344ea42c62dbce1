// ROS messages as the Foxglove messages that every viewer draws.
import { GeoJSON, LocationFix, Log } from "@foxglove/schemas/jsonschema";

import { decodeBytes } from "../../engine/codecs/codec";
import { createCodec } from "../../engine/codecs/registry";
import { hasRosType } from "../../engine/data-tamer/ros-messages";
import type { RemoteChannel } from "../../engine/live/link";
import type { Schema } from "../../engine/source/source";
import { toTime, type Nanos } from "../../engine/time";
import { encodeText } from "../../engine/util/bytes";
import { crc32 } from "../../engine/util/crc32";
import { getField, isList } from "../../engine/util/values";

const NO_FIX = -1;
/** The least value of DEBUG, INFO, WARN, ERROR and FATAL, which `foxglove.Log` numbers from 1. */
const LOG_LEVELS = new Map([
  ["rosgraph_msgs/Log", [1, 2, 4, 8, 16]],
  ["rcl_interfaces/Log", [10, 20, 30, 40, 50]],
]);
/** Each shows on a light map and on a dark one. */
const PATH_COLORS = [
  "#e6194b",
  "#2e9e44",
  "#4363d8",
  "#e8710a",
  "#a142f4",
  "#12a4af",
  "#e52592",
  "#9a7b00",
];

export interface Conversion {
  readonly encoding: string;
  readonly schema: Schema | undefined;
  /** Throws where the message is malformed. Gives nothing where it has no counterpart. */
  readonly convert: (time: Nanos, data: Uint8Array) => Uint8Array | undefined;
}

export function toLocationFix(channel: RemoteChannel): Conversion | undefined {
  if (!hasRosType(channel, "sensor_msgs/NavSatFix")) return undefined;
  return conversion(channel, LocationFix, (fix, time) => {
    const [longitude, latitude, altitude = 0] = coordinatesOf(fix) ?? [];
    // A `LocationFix` has no status, so this would be drawn as a real position.
    if (latitude === undefined || getField(getField(fix, "status"), "status") === NO_FIX)
      return undefined;
    const covariance = getField(fix, "position_covariance");
    return {
      timestamp: stampOf(fix, time),
      frame_id: getField(getField(fix, "header"), "frame_id") ?? "",
      latitude,
      longitude,
      altitude,
      position_covariance: Array.from(
        isList(covariance) ? covariance : { length: 9 },
        (it) => finite(it) ?? 0,
      ),
      position_covariance_type: getField(fix, "position_covariance_type") ?? 0,
    };
  });
}

export function toGeoJson(channel: RemoteChannel): Conversion | undefined {
  if (!hasRosType(channel, "geographic_msgs/GeoPath")) return undefined;
  const color = PATH_COLORS[crc32(encodeText(channel.topic)) % PATH_COLORS.length];
  const feature = (name: string, type: string, coordinates: unknown) => ({
    type: "Feature",
    geometry: { type, coordinates },
    properties: { name, style: { color } },
  });
  return conversion(channel, GeoJSON, (path) => {
    const poses = getField(path, "poses");
    const points = Array.from(isList(poses) ? poses : [], (pose) =>
      coordinatesOf(getField(getField(pose, "pose"), "position")),
    ).filter(Boolean);
    const line = points.length > 1 ? [feature(channel.topic, "LineString", points)] : [];
    const ends =
      points.length > 0
        ? [feature("start", "Point", points[0]), feature("goal", "Point", points.at(-1))]
        : [];
    return { geojson: JSON.stringify({ type: "FeatureCollection", features: [...line, ...ends] }) };
  });
}

/** Throws where the channel does not hold logs. */
export function toLog(channel: RemoteChannel): Conversion {
  const { encoding, schema } = channel;
  if (schema?.name === Log.title) return { encoding, schema, convert: (_time, data) => data };
  const [, levels] = [...LOG_LEVELS].find(([type]) => hasRosType(channel, type)) ?? [];
  if (!levels) throw new Error(`its type is ${schema?.name ?? "unknown"}, which is no log`);
  return conversion(channel, Log, (log, time) => ({
    timestamp: stampOf(log, time),
    level: levels.findLastIndex((least) => Number(getField(log, "level")) >= least) + 1,
    message: getField(log, "msg") ?? "",
    name: getField(log, "name") ?? "",
    file: getField(log, "file") ?? "",
    line: getField(log, "line") ?? 0,
  }));
}

function conversion(
  from: RemoteChannel,
  to: { readonly title: string },
  reshape: (message: unknown, time: Nanos) => object | undefined,
): Conversion {
  const codec = createCodec(from.encoding, from.schema);
  return {
    encoding: "json",
    schema: { name: to.title, encoding: "jsonschema", data: encodeText(JSON.stringify(to)) },
    convert(time, data) {
      const message = reshape(decodeBytes(codec, data), time);
      return message && encodeText(JSON.stringify(message));
    },
  };
}

const finite = (value: unknown) => (Number.isFinite(value) ? (value as number) : undefined);

/** In GeoJSON's order, and without an altitude that is not known. */
function coordinatesOf(point: unknown): number[] | undefined {
  const [longitude, latitude, altitude] = ["longitude", "latitude", "altitude"].map((name) =>
    finite(getField(point, name)),
  );
  if (longitude === undefined || latitude === undefined) return undefined;
  return altitude === undefined ? [longitude, latitude] : [longitude, latitude, altitude];
}

function stampOf(message: unknown, received: Nanos) {
  const stamp = getField(getField(message, "header") ?? message, "stamp");
  const [sec, nsec] = [
    ["sec", "secs"],
    ["nsec", "nanosec", "nsecs"],
  ].map((names) =>
    names.map((name) => finite(getField(stamp, name))).find((it) => it !== undefined),
  );
  return sec || nsec ? { sec: sec ?? 0, nsec: nsec ?? 0 } : toTime(received);
}
