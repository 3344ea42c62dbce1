import { fromTime } from "../../time";
import type { ServerDescription } from "../link";
import type { ServerMessage } from "./server-messages";

export function describeServer(info: ServerMessage<"serverInfo">): ServerDescription {
  const { sessionId, dataStartTime: start, dataEndTime: end, metadata } = info;
  const can = (capability: string) => info.capabilities.includes(capability);
  const encodings = info.supportedEncodings ?? ["json"];
  const isRos1 =
    encodings.includes("ros1") || /^(?:noetic|melodic)$/.test(String(metadata?.ROS_DISTRO));
  const isRos2 = encodings.includes("cdr") || metadata?.ROS_DISTRO !== undefined;
  return {
    profile: isRos1 ? "ros1" : isRos2 ? "ros2" : undefined,
    sessionId,
    encodings,
    capabilities: {
      publish: can("clientPublish"),
      services: can("services"),
      parameters: can("parameters"),
    },
    hasAssets: can("assets"),
    hasOwnClock: can("time"),
    playbackSpan:
      can("playbackControl") && start && end
        ? { start: fromTime(start), end: fromTime(end) }
        : undefined,
  };
}
