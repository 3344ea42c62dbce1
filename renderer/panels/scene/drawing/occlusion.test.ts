import { Matrix4 } from "three";
import { expect, test } from "vitest";

import { packFloats } from "../messages/packed";
import { nearestPerCell } from "./occlusion";

test("keeps the nearest point of each cell, and none from outside the view", () => {
  const points = [
    [-0.5, -0.5, 0.5],
    [-0.6, -0.4, 0.1],
    [0.5, 0.5, 0.9],
    [3, 0, 0],
    [NaN, 0, 0],
    [0.5, 0.5, -2],
  ];
  const kept = new Uint32Array(points.length);
  const count = nearestPerCell(
    packFloats(["x", "y", "z"], Float32Array.from(points.flat())),
    new Matrix4(),
    2,
    2,
    kept,
  );
  expect([...kept.subarray(0, count)]).toEqual([1, 2]);
});
