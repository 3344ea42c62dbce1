// Loaded on demand. A dynamic import of CommonJS itself would have no named exports in a split bundle.
export { ros1, ros2galactic, ros2humble, ros2iron, ros2jazzy } from "@foxglove/rosmsg-msgs-common";
export { foxgloveMessageSchemas, generateRosMsgMergedSchema } from "@foxglove/schemas/internal";
