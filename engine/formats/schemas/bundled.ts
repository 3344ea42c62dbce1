import type { MessageDefinition } from "@foxglove/message-definition";

import { splitSections, type RosVersion } from "../../codecs/ros/msg-text";
import type { Schema } from "../../source/source";
import { encodeText } from "../../util/bytes";
import { getField } from "../../util/values";

/** The text of each type, by short name. */
export type Library = ReadonlyMap<string, string>;

/** What the library of common messages lacks: rosbag2's own types, and others that we depict. */
const ROS2_EXTRAS: [string, string][] = [
  ["data_tamer_msgs/Schema", "uint64 hash\nstring channel_name\nstring schema_text"],
  ["data_tamer_msgs/Schemas", "data_tamer_msgs/Schema[] schemas"],
  [
    "data_tamer_msgs/Snapshot",
    "uint64 timestamp_nsec\nuint64 schema_hash\nuint8[] active_mask\nuint8[] payload",
  ],
  ["geographic_msgs/GeoPath", "std_msgs/Header header\ngeographic_msgs/GeoPoseStamped[] poses"],
  ["geographic_msgs/GeoPoseStamped", "std_msgs/Header header\ngeographic_msgs/GeoPose pose"],
  [
    "geographic_msgs/GeoPose",
    "geographic_msgs/GeoPoint position\ngeometry_msgs/Quaternion orientation",
  ],
  ["geographic_msgs/GeoPoint", "float64 latitude\nfloat64 longitude\nfloat64 altitude"],
  ["rosbag2_interfaces/WriteSplitEvent", "string closed_file\nstring opened_file"],
  ["rosbag2_interfaces/ReadSplitEvent", "string closed_file\nstring opened_file"],
  [
    "service_msgs/ServiceEventInfo",
    [
      "uint8 REQUEST_SENT=0",
      "uint8 REQUEST_RECEIVED=1",
      "uint8 RESPONSE_SENT=2",
      "uint8 RESPONSE_RECEIVED=3",
      "uint8 event_type",
      "builtin_interfaces/Time stamp",
      "uint8[16] client_gid",
      "int64 sequence_number",
    ].join("\n"),
  ],
];

const loaded = new Map<RosVersion, Promise<Library[]>>();

/** One for each distribution. Humble, the last whose bags have no definitions, comes first. */
export function bundledLibraries(version: RosVersion): Promise<Library[]> {
  const loading = loaded.get(version) ?? load(version);
  loaded.set(version, loading);
  return loading;
}

async function load(version: RosVersion): Promise<Library[]> {
  const { ros1, ros2humble, ros2galactic, ros2iron, ros2jazzy } = await import("./libraries");
  const { foxgloveMessageSchemas, generateRosMsgMergedSchema } = await import("./libraries");
  const foxglove = Object.values(foxgloveMessageSchemas).flatMap((schema) => {
    const text = generateRosMsgMergedSchema(schema, { rosVersion: version });
    return [...splitSections(`foxglove_msgs/${schema.name}`, text)];
  });
  const distributions: Record<string, MessageDefinition>[] =
    version === 1 ? [ros1] : [ros2humble, ros2galactic, ros2iron, ros2jazzy];
  return distributions.map((types) => {
    const common = Object.entries(types).map(
      ([name, each]) => [name, toText(each, version)] as const,
    );
    return new Map([...foxglove, ...(version === 2 ? ROS2_EXTRAS : []), ...common]);
  });
}

export function toText({ definitions }: MessageDefinition, version: RosVersion): string {
  const ros2Names = new Map([
    ["time", "builtin_interfaces/Time"],
    ["duration", "builtin_interfaces/Duration"],
  ]);
  const lines = definitions.map(({ type, name, isConstant, value, isArray, arrayLength }) => {
    if (isConstant) return `${type} ${name}=${String(value)}`;
    const typeName = (version === 2 ? ros2Names.get(type) : undefined) ?? type;
    return `${typeName}${isArray ? `[${arrayLength ?? ""}]` : ""} ${name}`;
  });
  return lines.join("\n");
}

/** Of `foxglove.Log` and its like. */
export async function bundledJsonSchema(name: string): Promise<Schema | undefined> {
  if (!name.startsWith("foxglove.")) return undefined;
  const schema = getField(
    await import("@foxglove/schemas/jsonschema"),
    name.slice("foxglove.".length),
  );
  return schema
    ? { name, encoding: "jsonschema", data: encodeText(JSON.stringify(schema)) }
    : undefined;
}
