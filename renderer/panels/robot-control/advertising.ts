/** So that the robot does not hear of every name on the way to the one that is being typed. */
export const TYPING_PAUSE_MS = 500;

/** A type of `geometry_msgs`, as the source's version of ROS names it. */
export const geometryType = (name: string, profile: string | undefined) =>
  `geometry_msgs/${profile === "ros2" ? "msg/" : ""}${name}`;
