import type { RecordedChannel } from "./protocol";

/** What MCAP's ROS profiles promise of every channel. */
const PROFILES = [
  { name: "ros1", messages: "ros1", schemas: ["ros1msg"] },
  { name: "ros2", messages: "cdr", schemas: ["ros2msg", "ros2idl"] },
];

/** The profile that holds for all of these channels, or an empty one. */
export function rosProfileOf(channels: readonly RecordedChannel[]): string {
  const holding = PROFILES.find(({ messages, schemas }) =>
    channels.every((it) => it.encoding === messages && schemas.includes(it.schema?.encoding ?? "")),
  );
  return holding?.name ?? "";
}
