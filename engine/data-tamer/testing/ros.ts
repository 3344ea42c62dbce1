import { createRequire } from "node:module";

// Playwright's loader cannot see these packages' exports from a module.
const require = createRequire(import.meta.url);
const { parse } = require("@foxglove/rosmsg");
const { MessageWriter } = require("@foxglove/rosmsg2-serialization");

const BREAK = `\n${"=".repeat(80)}\nMSG: `;
const TIME = "builtin_interfaces/Time\nint32 sec\nuint32 nanosec";
const HEADER = `std_msgs/Header\nbuiltin_interfaces/Time stamp\nstring frame_id${BREAK}${TIME}`;

/** A ROS 2 type, written by Foxglove's serialiser. */
function rosType(schemaName, ...sections) {
  const schema = sections.join(BREAK);
  const writer = new MessageWriter(parse(schema, { ros2: true }));
  return {
    wire: { encoding: "cdr", schemaName, schemaEncoding: "ros2msg", schema },
    /** As `makeMcap` takes a channel. */
    channel: (topic) => ({ topic, encoding: "cdr", schema: [schemaName, "ros2msg", schema] }),
    encode: (message) => writer.writeMessage(message),
  };
}

export const SCHEMAS = rosType(
  "data_tamer_msgs/msg/Schemas",
  "data_tamer_msgs/Schema[] schemas",
  "data_tamer_msgs/Schema\nuint64 hash\nstring channel_name\nstring schema_text",
);
export const SNAPSHOT = rosType(
  "data_tamer_msgs/msg/Snapshot",
  "uint64 timestamp_nsec\nuint64 schema_hash\nuint8[] active_mask\nuint8[] payload",
);
export const NAV_SAT_FIX = rosType(
  "sensor_msgs/msg/NavSatFix",
  "std_msgs/Header header\nsensor_msgs/NavSatStatus status\nfloat64 latitude\nfloat64 longitude\nfloat64 altitude\nfloat64[9] position_covariance\nuint8 position_covariance_type",
  "sensor_msgs/NavSatStatus\nint8 status\nuint16 service",
  HEADER,
);
export const GEO_PATH = rosType(
  "geographic_msgs/msg/GeoPath",
  "std_msgs/Header header\ngeographic_msgs/GeoPoseStamped[] poses",
  "geographic_msgs/GeoPoseStamped\nstd_msgs/Header header\ngeographic_msgs/GeoPose pose",
  "geographic_msgs/GeoPose\ngeographic_msgs/GeoPoint position\ngeometry_msgs/Quaternion orientation",
  "geographic_msgs/GeoPoint\nfloat64 latitude\nfloat64 longitude\nfloat64 altitude",
  "geometry_msgs/Quaternion\nfloat64 x\nfloat64 y\nfloat64 z\nfloat64 w",
  HEADER,
);
export const ROSOUT = rosType(
  "rcl_interfaces/msg/Log",
  "builtin_interfaces/Time stamp\nuint8 level\nstring name\nstring msg\nstring file\nstring function\nuint32 line",
  TIME,
);

/** A double cannot tell the first two apart. */
const HASHES = { arm: 2n ** 63n + 1n, base: 2n ** 63n + 2n, unknown: 7n };

/** Each channel has one `float64`, named `<channel>/x`. */
export const schemasMessage = (...names) =>
  SCHEMAS.encode({
    schemas: names.map((name) => ({
      hash: HASHES[name],
      channel_name: name,
      schema_text: `### version: 4\n### hash: ${HASHES[name]}\n### channel_name: ${name}\n\nfloat64 ${name}/x\n`,
    })),
  });

/** No values make a disabled field, and several a snapshot of the wrong length. */
export const snapshotMessage = (name, time, ...values) =>
  SNAPSHOT.encode({
    timestamp_nsec: BigInt(time),
    schema_hash: HASHES[name],
    active_mask: [values.length > 0 ? 0xff : 0xfe],
    payload: new Uint8Array(Float64Array.from(values).buffer),
  });

export const geoPathMessage = (...points) =>
  GEO_PATH.encode({
    poses: points.map(([latitude, longitude]) => ({
      pose: { position: { latitude, longitude, altitude: 5 } },
    })),
  });

/** A topic of that type on a robot from `startRobot`. */
export function rosTopic(robot, topic, type) {
  const id = robot.server.addChannel({ topic, ...type.wire });
  return {
    send: (time, data) => robot.server.sendMessage(id, BigInt(time), data),
    isSubscribed: () => robot.subscribed.has(id),
  };
}
