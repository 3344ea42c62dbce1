import { expect, test } from "vitest";

import { changeAt } from "../scene/saved-state";
import { configSchema } from "./config";

test("migrates the former 3D Panel, once", () => {
  const config = configSchema.parse({
    checkedKeys: ["name:Topics", "t:/map"],
    settingsByKey: { "t:/map": { alpha: 0.5 } },
    cameraState: { phi: Math.PI / 4, fovy: Math.PI / 2, distance: 9 },
    followMode: "follow",
    pinTopics: true,
  });
  expect(config).toMatchObject({
    topics: { "/map": { alpha: 0.5, visible: true } },
    cameraState: { phi: 45, fovy: 90, distance: 9 },
    followMode: "follow-position",
    pinTopics: true,
  });
  expect(configSchema.parse(config)).toEqual(config);
});

test("a change keeps the keys beside it that are not understood", () => {
  const saved = { topics: { "/a": { novel: 1 }, "/b": 2 } };
  expect(changeAt(saved, ["topics", "/a", "visible"], true)).toEqual({
    topics: { "/a": { novel: 1, visible: true }, "/b": 2 },
  });
});
