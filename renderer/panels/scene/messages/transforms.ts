import type { Sample } from "../../../../engine/transforms/tree";
import type { MessageEvent } from "../../../../extensions-sdk/api";
import { frameName, get, headerOf, list, poseOf, seconds, text } from "./fields";

export function readTransforms({ message, receiveTime }: MessageEvent): [child: string, Sample][] {
  const arrival = seconds(receiveTime);
  return (get(message, "transforms") ? list(message, "transforms") : [message]).map((each) => {
    const { frame, stamp } = headerOf(each);
    const parent = frame || frameName(text(each, "parent_frame_id"));
    const pose = poseOf(get(each, "transform") ?? each);
    return [
      frameName(text(each, "child_frame_id")),
      { parent, pose, stamp: stamp || arrival, arrival },
    ];
  });
}
