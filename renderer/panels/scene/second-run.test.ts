import { expect, test } from "vitest";

import { TransformTree } from "../../../engine/transforms/tree";
import { eventHeader } from "./messages/fields";
import { readTransforms } from "./messages/transforms";
import { SecondRun } from "./second-run";

test("each run moves by its own transforms, on one clock and in one world", () => {
  const tree = new TransformTree();
  const secondRun = Object.assign(new SecondRun(tree), {
    comparison: { name: "second", prefix: "/b", shift: -900 },
  });
  const header = (sec, frame_id) => ({ stamp: { sec, nsec: 0 }, frame_id });
  const event = (topic, sec, message) => {
    const made = { topic, receiveTime: { sec, nsec: 0 }, message };
    secondRun.adopt(made);
    return made;
  };
  for (const [topic, stamp, at, x] of [
    ["/tf", 100, 100, 0],
    ["/tf", 102, 102, 2],
    ["/b/tf", 1000, 100, 50],
    ["/b/tf", 1002, 102, 70],
  ]) {
    const transforms = [
      {
        header: header(stamp, "map"),
        child_frame_id: "base",
        transform: { translation: { x }, rotation: { w: 1 } },
      },
    ];
    for (const [child, sample] of readTransforms(event(topic, at, { transforms })))
      tree.add(child, sample);
  }
  tree.now = 102;
  const xOf = (topic, stamp) => {
    const seen = eventHeader(event(topic, 101, { header: header(stamp, "/base") }));
    return tree.lookup(seen.frame, "map", seen.stamp).position.x;
  };
  expect([xOf("/points", 101), xOf("/b/points", 1001)]).toEqual([1, 60]);
});
