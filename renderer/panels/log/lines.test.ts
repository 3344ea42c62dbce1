import { expect, test } from "vitest";

import { Lines, Selection } from "./lines";
import { readLine } from "./read-line";

function select(lines, filter) {
  const selection = new Selection(lines, { minLevel: 1, hiddenNodes: [], terms: [], ...filter });
  while (!selection.isComplete) selection.step();
  return selection;
}

test.each([
  ["foxglove/Log", { level: 3, message: "a" }, 3],
  ["foxglove/Log", { level: "WARNING", message: "a" }, 3],
  ["rosgraph_msgs/Log", { level: 4, msg: "a" }, 3],
  ["rosgraph_msgs/Log", { level: 16, msg: "a" }, 5],
  ["rcl_interfaces/Log", { level: 10, msg: "a" }, 1],
  ["rcl_interfaces/Log", { level: 45, msg: "a" }, 4],
])("%s %j has level %i", (schema, message, level) => {
  expect(readLine(message, schema)).toMatchObject({ level, text: "a" });
});

test("a million lines are kept, filtered, found by time and let go", () => {
  const lines = new Lines();
  for (let n = 0; n < 1_000_000; n++)
    lines.add(
      { sec: n, nsec: 5 },
      { level: 1 + (n % 5), node: `n${n % 2}`, text: `(é ${n})`, place: "" },
    );
  expect([0, 1023, 1024, 999_999].map((n) => lines.text(n))).toEqual([
    "(é 0)",
    "(é 1023)",
    "(é 1024)",
    "(é 999999)",
  ]);
  expect(select(lines, { terms: ["(É 77)", " 999998)"] }).rows).toEqual([77, 999_998]);

  const severe = select(lines, { minLevel: 5, hiddenNodes: ["n0"] });
  expect([severe.rows.length, severe.rowsThrough({ sec: 19, nsec: 5 })]).toEqual([100_000, 2]);
  lines.keepLast(5000);
  severe.step();
  expect(lines.text(severe.rows[0])).toBe("(é 994309)");
}, 60_000);
