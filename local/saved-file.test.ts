import { mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect, onTestFinished, test } from "vitest";
import * as z from "zod";

import { SavedFile } from "./saved-file";

function savedFile(text) {
  const folder = mkdtempSync(join(tmpdir(), "sightline-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "state.json");
  if (text !== undefined) writeFileSync(path, text);
  const texts = () =>
    readdirSync(folder)
      .sort()
      .map((name) => readFileSync(join(folder, name), "utf8"));
  return { file: new SavedFile(path, z.object({ count: z.number() })), path, texts };
}

test("what is written carries a format version, and reads back", () => {
  const { file, texts } = savedFile();
  expect(file.read()).toBeUndefined();
  file.write({ count: 1 });
  expect([file.read(), texts().map(JSON.parse)]).toEqual([
    { count: 1 },
    [{ count: 1, sightlineFormat: 1 }],
  ]);
});

test.each(['{"count": ', '{"sightlineFormat": 1, "count": "many"}', ""])(
  "the damaged %j is moved aside, not lost",
  (text) => {
    const { file, texts } = savedFile(text);
    expect(() => file.read()).toThrow("is damaged");
    file.write({ count: 2 });
    expect([file.read(), texts()[1]]).toEqual([{ count: 2 }, text]);
  },
);

test("a newer version's file is not replaced", () => {
  const text = '{"sightlineFormat": 2, "total": 1}';
  const { file, texts } = savedFile(text);
  expect(() => file.write({ count: 2 })).toThrow("from a newer Sightline");
  expect(texts()).toEqual([text]);
});

test("a save clears away what a killed one left, but not what another is writing", () => {
  const { file, path, texts } = savedFile();
  for (const [suffix, minutesOld] of [
    ["1.partial", 90],
    ["2.partial", 1],
    ["damaged-1", 90],
  ]) {
    const then = new Date(Date.now() - minutesOld * 60_000);
    writeFileSync(`${path}.${suffix}`, suffix);
    utimesSync(`${path}.${suffix}`, then, then);
  }
  file.write({ count: 1 });
  expect(texts().slice(1)).toEqual(["2.partial", "damaged-1"]);
});
