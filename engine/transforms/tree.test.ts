import { expect, test } from "vitest";

import { aboutAxis, apply, fromRollPitchYaw, pointing, poseAt, vector, ZERO } from "./pose";
import { TransformTree } from "./tree";

const near = (x, y, z) => ({
  x: expect.closeTo(x, 9),
  y: expect.closeTo(y, 9),
  z: expect.closeTo(z, 9),
});
const yawed = (x, yaw) => poseAt(vector(x, 0, 0), aboutAxis(vector(0, 0, 1), yaw));
const sample = (stamp, pose, arrival = stamp) => ({ parent: "map", pose, stamp, arrival });

test("interpolates position and rotation, and holds the ends", () => {
  const tree = new TransformTree();
  tree.add("base", sample(12, yawed(4, Math.PI / 2)));
  tree.add("base", sample(10, yawed(0, 0)));
  tree.now = 20;
  const nose = (time) => apply(tree.lookup("base", "map", time), vector(1, 0, 0));
  expect(nose(10.5)).toEqual(near(1 + Math.cos(Math.PI / 8), Math.sin(Math.PI / 8), 0));
  expect(nose(0)).toEqual(near(1, 0, 0));
  expect(nose(20)).toEqual(near(4, 1, 0));
});

test("turns the short way round", () => {
  const tree = new TransformTree();
  tree.add("base", sample(0, yawed(0, 3)));
  tree.add("base", sample(2, yawed(0, -3)));
  expect(apply(tree.lookup("base", "map", 1), vector(1, 0, 0))).toEqual(near(-1, 0, 0));
});

test("goes up one branch and down another; static links survive a seek", () => {
  const tree = new TransformTree();
  tree.addStatic("left", { parent: "base", pose: yawed(1, Math.PI / 2) });
  tree.addStatic("right", { parent: "base", pose: yawed(3, 0) });
  tree.add("base", sample(0, yawed(837_018.084, 1)));
  tree.forgetMotion();
  expect(tree.lookup("right", "left").position).toEqual(near(0, -2, 0));
  expect(tree.lookup("right", "map")).toBe(
    'No transform leads from "right" to "map": "base" has no parent',
  );
  expect(tree.hasGaps).toBe(true);
  expect(tree.lookup("unknown", "unknown").position).toEqual(ZERO);
});

test.each([-1e9, 1e9])("stamps on a clock that is %d s off follow their arrival", (skew) => {
  const tree = new TransformTree();
  for (const time of [1, 2, 3]) tree.add("base", sample(time + skew, yawed(time, 0), time));
  tree.now = 2.5;
  expect(tree.lookup("base", "map").position.x).toBe(2);
  expect(tree.lookup("base", "map", 1.5 + skew).position.x).toBe(1.5);
});

test("a skeleton fills in for missing transforms, or overrides them", () => {
  const tree = new TransformTree();
  const links = new Map([["base", { parent: "map", pose: yawed(7, 0) }]]);
  const xOf = () => tree.lookup("base", "map").position.x;
  tree.setSkeleton(links, { links, overrides: false });
  expect(xOf()).toBe(7);
  tree.add("base", sample(0, yawed(1, 0)));
  expect(xOf()).toBe(1);
  tree.setSkeleton(links, { links, overrides: true });
  expect(xOf()).toBe(7);
});

test("roll comes before pitch and yaw, and a direction can be pointed along", () => {
  const turned = (orientation, point) => apply(poseAt(ZERO, orientation), point);
  expect(turned(fromRollPitchYaw(vector(-Math.PI / 2, 0, -Math.PI / 2)), vector(0, 0, 1))).toEqual(
    near(1, 0, 0),
  );
  expect(turned(pointing(vector(2, 3, 6)), vector(7, 0, 0))).toEqual(near(2, 3, 6));
  expect(turned(pointing(vector(-1, 0, 0)), vector(1, 0, 0))).toEqual(near(-1, 0, 0));
});
