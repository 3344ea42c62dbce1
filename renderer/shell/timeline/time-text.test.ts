import { expect, test } from "vitest";

import { formatTime, parseTime } from "./time-text";

const START = 1_700_000_000_000_000_000n;

test.each(["elapsed", "clock", "seconds"])("a time shown as %s reads back", (format) => {
  const time = START + 3_723_250_000_000n;
  expect(parseTime(formatTime(time, START, format), START)).toBe(time);
});

test.each([
  ["12", START + 12_000_000_000n],
  ["1:02,5", START + 62_500_000_000n],
  ["1700000001.000000001", START + 1_000_000_001n],
  ["soon", undefined],
])("%s", (text, time) => {
  expect(parseTime(text, START)).toBe(time);
});
