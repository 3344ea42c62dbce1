import { expect, test } from "vitest";

import { Samples } from "./samples";

/** One a second; `null` is a message with the field switched off. */
function samplesOf(...values) {
  const samples = new Samples();
  values.forEach((value, time) =>
    value === null ? samples.interrupt(time) : samples.push(time, value),
  );
  return samples;
}

test("a gap breaks the line and has no value, but is no sample", () => {
  const samples = samplesOf(null, 1, 2, null, null, 5, 6, null);
  expect(samples.length).toBe(4);
  expect([...samples.view({ start: 0, end: 7 }, 100).values]).toEqual([1, 2, NaN, 5, 6]);
  const shown = [2.5, 3, 4.5, 5, 7].map((time) => samples.sample(time, "previous")?.value);
  expect(shown).toEqual([2, undefined, undefined, 5, undefined]);
  expect([...samples.trimmedTo(3).view({ start: 0, end: 7 }, 100).values]).toEqual([2, NaN, 5, 6]);
});

test("gaps within a pixel leave the line whole", () => {
  const samples = samplesOf(...Array.from({ length: 1000 }, (_, n) => (n % 2 ? null : n)));
  expect([...samples.view({ start: 0, end: 1000 }, 100).values]).not.toContain(NaN);
});
