import { expect, test } from "vitest";

import { ellipseOf, positionOf, shapesOf } from "./messages";

test("a receiver without a fix has no position", () => {
  const fixes = [
    { latitude: 1, longitude: 2, status: { status: 0 } },
    { latitude: 1, longitude: 2, status: { status: -1 } },
    { latitude: NaN, longitude: 2 },
  ];
  expect(fixes.map(positionOf)).toEqual([[1, 2], undefined, undefined]);
});

test("an ellipse reaches one deviation east and north", () => {
  const fix = { latitude: 60, longitude: 0, position_covariance: [9, 0, 0, 0, 4, 0, 0, 0, 1] };
  const outline = ellipseOf({ ...fix, position_covariance_type: 2 });
  expect((Math.max(...outline.map(([latitude]) => latitude)) - 60) * 111_320).toBeCloseTo(2, 2);
  expect(Math.max(...outline.map(([, longitude]) => longitude)) * 55_660).toBeCloseTo(3, 2);
  expect(ellipseOf({ ...fix, position_covariance_type: 0 })).toEqual([]);
});

test("a GeoPath is a line", () => {
  const poses = [1, 3].map((latitude) => ({ pose: { position: { latitude, longitude: 2 } } }));
  expect(shapesOf({ poses })).toEqual({
    type: "LineString",
    coordinates: [
      [2, 1],
      [2, 3],
    ],
  });
});
