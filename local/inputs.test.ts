import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, test } from "vitest";

import { temporaryFolder } from "../engine/formats/testing/recordings";
import { earlierPartsToOffer } from "./inputs";

test.each([
  ["run_0.mcap", "run_1.mcap", true],
  ["run_20260102_090000_0.db3", "run_20260102_090000_1.db3", true],
  ["run_20260102_090000.mcap", "run_20260102_170000.mcap", false],
  ["20260102_090000.bag", "20260102_170000.bag", false],
])("%s is offered as an earlier part of %s: %s", async (first, second, isOffered) => {
  const folder = temporaryFolder();
  const [earlier, later] = [first, second].map((name) => join(folder, name));
  for (const path of [earlier, later]) writeFileSync(path, "");
  expect(await earlierPartsToOffer([later])).toEqual(isOffered ? [earlier] : []);
});
