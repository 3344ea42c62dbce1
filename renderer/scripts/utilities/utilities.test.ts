import { expect, test } from "vitest";

import { logText } from "../runner/log-text";
import { convertToRangeView, readPoints } from "./pointClouds";
import { quaternionToEuler } from "./quaternions";
import { areSame, compare, subtractTimes } from "./time";
import { cross, dot, rotate, vectorAddition } from "./vectors";

const QUARTER_TURN = { x: 0, y: 0, z: Math.SQRT1_2, w: Math.SQRT1_2 };
const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 9)]));

test("times", () => {
  const [early, late] = [
    { sec: 1, nsec: 9e8 },
    { sec: 2, nsec: 1e8 },
  ];
  expect([
    compare(early, late) < 0,
    compare(late, early) > 0,
    areSame(early, { ...early }),
  ]).toEqual([true, true, true]);
  expect([subtractTimes(late, early), subtractTimes(early, late)]).toEqual([
    { sec: 0, nsec: 2e8 },
    { sec: -1, nsec: 8e8 },
  ]);
});

test("vectors and rotations", () => {
  expect([
    dot([1, 2], [3, 4]),
    cross([1, 0, 0], [0, 1, 0]),
    vectorAddition([
      [1, 2],
      [3, 4],
    ]),
  ]).toEqual([11, [0, 0, 1], [4, 6]]);
  expect(rotate(QUARTER_TURN, { x: 1, y: 0, z: 5 })).toEqual(near({ x: 0, y: 1, z: 5 }));
  expect(quaternionToEuler(QUARTER_TURN)).toEqual(near({ roll: 0, pitch: 0, yaw: 90 }));
});

test("point clouds, with padded rows", () => {
  const data = Buffer.alloc(21).subarray(1);
  [
    [0, 1.5, -7],
    [10, 2.5, 8],
  ].forEach(([at, x, ring]) => (data.writeFloatLE(x, at), data.writeInt16LE(ring, at + 4)));
  const fields = [
    { name: "x", offset: 0, datatype: 7 },
    { name: "ring", offset: 4, datatype: 3 },
  ];
  expect(readPoints({ height: 2, width: 1, point_step: 8, row_step: 10, fields, data })).toEqual([
    [1.5, -7],
    [2.5, 8],
  ]);

  const points = [
    { x: 3, y: 4, z: 0 },
    { x: 0, y: 0, z: 20 },
  ];
  expect(convertToRangeView(points, 10, true).map(({ r }) => r)).toEqual([0.25, 1]);
  expect(points).toEqual([
    { x: 6, y: 8, z: 0 },
    { x: 0, y: 0, z: 10 },
  ]);
});

test("log prints values within bounds, and refuses functions at any depth", () => {
  const cyclic = { id: 1n };
  cyclic.self = cyclic;
  expect(logText(["at", cyclic, ["a"], undefined])).toBe(
    'at {id: 1, self: [circular]} ["a"] undefined',
  );
  expect(logText([new Uint8Array(1e6)])).toMatch(/^\[(0, ){50}… 1000000 in all\]$/);
  expect(() => logText([{ deep: [...Array(99), () => 1] }])).toThrow("cannot print a function");
});
