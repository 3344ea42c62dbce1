import { aboutAxis, vector, type Vector } from "../../../engine/transforms/pose";
import type { Time } from "../../../extensions-sdk/api";
import { geometryType } from "../robot-control/advertising";
import { amount, choice, words, type Values } from "../scene/style";

export const PUBLISH = {
  type: choice("Type", { point: "Point", pose: "Pose", pose_estimate: "Pose estimate" }),
  pointTopic: words("Topic", "/clicked_point"),
  poseTopic: words("Topic", "/move_base_simple/goal"),
  poseEstimateTopic: words("Topic", "/initialpose"),
  poseEstimateXDeviation: amount("X deviation", 0.5),
  poseEstimateYDeviation: amount("Y deviation", 0.5),
  poseEstimateThetaDeviation: amount("Heading deviation", 0.26179939),
};
export type PublishStyle = Values<typeof PUBLISH>;

const SCHEMAS = {
  point: "PointStamped",
  pose: "PoseStamped",
  pose_estimate: "PoseWithCovarianceStamped",
};

export function publication(style: PublishStyle, profile: string | undefined) {
  const topic = {
    point: style.pointTopic,
    pose: style.poseTopic,
    pose_estimate: style.poseEstimateTopic,
  }[style.type];
  return { topic, schemaName: geometryType(SCHEMAS[style.type], profile) };
}

/** A point at the first click, or a pose there that faces the second. */
export function clickedMessage(
  style: PublishStyle,
  [at, towards = at]: readonly Vector[],
  frame: string,
  stamp: Time,
): object {
  const header = { seq: 0, stamp, frame_id: frame };
  if (style.type === "point") return { header, point: at };
  const heading = Math.atan2(towards!.y - at!.y, towards!.x - at!.x);
  const pose = { position: at, orientation: aboutAxis(vector(0, 0, 1), heading) };
  if (style.type === "pose") return { header, pose };
  const deviations = [
    style.poseEstimateXDeviation,
    style.poseEstimateYDeviation,
    0,
    0,
    0,
    style.poseEstimateThetaDeviation,
  ];
  const covariance = deviations.flatMap((deviation, row) =>
    deviations.map((_, column) => (row === column ? deviation ** 2 : 0)),
  );
  return { header, pose: { pose, covariance } };
}
