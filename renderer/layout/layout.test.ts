import fc from "fast-check";
import { expect, test } from "vitest";

import {
  addPanel,
  findSibling,
  movePanel,
  removePanel,
  replacePanel,
  resizeSplit,
  splitPanel,
} from "./edit";
import { measure } from "./geometry";
import { panelsIn, parseLayout } from "./model";

const row = (first, second) => ({ direction: "row", first, second });
const NESTED = parseLayout({
  layout: row("Plot!a", "Tab!t"),
  configById: {
    "Plot!a": { unknown: 1 },
    "Tab!t": {
      activeTabIdx: 0,
      tabs: [
        { title: "1", layout: row("Raw!b", "Plot!c") },
        { title: "2", layout: "Raw!d" },
      ],
    },
    "Raw!b": {},
    "Plot!c": {},
    "Raw!d": {},
  },
  linkedGlobalVariables: ["kept"],
});
const all = (layout) => panelsIn(layout, layout.layout);

test("any run of edits leaves a sound layout, whose tiles do not overlap", () => {
  const side = fc.constantFrom("left", "right", "top", "bottom");
  const edit = fc.tuple(fc.nat(4), fc.nat(), fc.nat(), side);
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 8 }), (edits) => {
      let layout = NESTED;
      for (const [index, [kind, a, b, where]] of edits.entries()) {
        const ids = all(layout);
        const [id, other] = [ids[a % ids.length], ids[b % ids.length]];
        if (!id || kind === 0)
          layout = addPanel(layout, `New!${index}`, {}, id ? { beside: id, side: where } : {});
        else if (kind === 1) layout = removePanel(layout, id);
        else if (kind === 2) layout = splitPanel(layout, id, where);
        else if (kind === 3) layout = replacePanel(layout, id, "Other");
        else {
          layout = movePanel(layout, id, { beside: other, side: where });
          expect(all(layout).sort()).toEqual(ids.sort());
        }
      }
      const saved = parseLayout(JSON.parse(JSON.stringify(layout)));
      expect(Object.keys(saved.configById).sort()).toEqual(all(saved).sort());
      expect(saved.linkedGlobalVariables).toEqual(["kept"]);
      const rects = [
        ...measure(saved, { left: 0, top: 0, width: 40_000, height: 40_000 }).tiles.values(),
      ];
      const overlap = (p, q) =>
        p.left < q.left + q.width &&
        q.left < p.left + p.width &&
        p.top < q.top + q.height &&
        q.top < p.top + p.height;
      expect(rects.some((p, at) => rects.slice(0, at).some((q) => overlap(p, q)))).toBe(false);
    }),
  );
});

test("a split inside a tab is resized alone", () => {
  const { layout, configById } = resizeSplit(NESTED, "Plot!c", 30);
  expect([layout.splitPercentage, configById["Tab!t"].tabs[0].layout.splitPercentage]).toEqual([
    undefined,
    30,
  ]);
});

test("a sibling is looked for only in the same tab", () => {
  expect([findSibling(NESTED, "Raw!b", "Plot"), findSibling(NESTED, "Raw!d", "Plot")]).toEqual([
    "Plot!c",
    undefined,
  ]);
});

test("the oldest layouts, with savedProps, are read", () => {
  expect(parseLayout({ layout: "Plot!a", savedProps: { "Plot!a": { x: 1 } } }).configById).toEqual({
    "Plot!a": { x: 1 },
  });
});

test.each([
  [[], "it is not a layout"],
  [{ layout: 5 }, "Expected a panel id"],
  [
    { layout: "Tab!t", configById: { "Tab!t": { tabs: [{ layout: "Tab!t" }] } } },
    "Tab!t occurs twice",
  ],
  [{ layout: "Tab!t", configById: { "Tab!t": { tabs: 5 } } }, "expected array"],
])("%j is refused", (json, cause) => {
  expect(() => parseLayout(json)).toThrow(cause);
});
