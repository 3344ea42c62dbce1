import { expect, test } from "vitest";

import { readStyle } from "../scene/style";
import { clickedMessage, publication, PUBLISH } from "./publish";

const CLICKS = [
  { x: 1, y: 2, z: 0 },
  { x: 1, y: 5, z: 0 },
];
const styleOf = (type) =>
  readStyle(PUBLISH, { type, poseEstimateYDeviation: 2, poseEstimateThetaDeviation: 3 });
const messageOf = (type) => clickedMessage(styleOf(type), CLICKS, "map", { sec: 1, nsec: 2 });
const FACING_Y = {
  position: CLICKS[0],
  orientation: { x: 0, y: 0, z: expect.closeTo(Math.SQRT1_2), w: expect.closeTo(Math.SQRT1_2) },
};

test("a point is the first click, and a pose faces the second", () => {
  expect(messageOf("point")).toMatchObject({
    header: { frame_id: "map", stamp: { sec: 1, nsec: 2 } },
    point: CLICKS[0],
  });
  expect(messageOf("pose").pose).toEqual(FACING_Y);
});

test("an estimate has its variances on the diagonal", () => {
  const covariance = Object.assign(Array(36).fill(0), { 0: 0.25, 7: 4, 35: 9 });
  expect(messageOf("pose_estimate").pose).toEqual({ pose: FACING_Y, covariance });
});

test("the schema is spelt as the robot's ROS spells it", () => {
  expect(publication(styleOf("pose"), "ros2")).toEqual({
    topic: "/move_base_simple/goal",
    schemaName: "geometry_msgs/msg/PoseStamped",
  });
  expect(publication(styleOf("point"), "ros1").schemaName).toBe("geometry_msgs/PointStamped");
});
