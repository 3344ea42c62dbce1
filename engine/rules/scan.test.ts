import fc from "fast-check";
import { expect, test } from "vitest";

import { run, sourceOf } from "./testing/recordings";
import { conditions, events, spell } from "./testing/reference";

test("pruning topics and fields changes no hit", async () => {
  const summary = ({ hits }) =>
    hits.map(({ rule, time, topic, startTime }) => [rule, time, topic, startTime]);
  // `ts` cannot be foreseen, so this reads every topic; and `[msg][0]` decodes each message whole.
  const unpruned = (rule) => `${rule.replaceAll("msg.", "[msg][0].")} or ts < 0`;
  const rules = fc.array(conditions.map(spell), { minLength: 1, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(rules, events, fc.integer({ min: 1, max: 6 }), async (texts, list, size) => {
      const pruned = await run(texts, sourceOf(list, size));
      expect(summary(pruned)).toEqual(summary(await run(texts.map(unpruned), list)));
    }),
    { numRuns: 1000 },
  );
});

const script = (topics) =>
  [...topics].map((topic, ts) => ({ ts, topic, definition: "int32 x", msg: { x: 1 } }));

test("blocks without a needed topic are not read", async () => {
  const source = sourceOf(script("abbcab"), 1);
  expect((await run("msg.x > 0 and topic in ['a', 'c']", source)).times).toEqual([0, 3, 4]);
  expect(source.unpacked).toEqual([0, 3, 4]);
});

test("other topics are read only around a timeout that is due", async () => {
  const source = sourceOf(script("a.b....a.........."), 1);
  const { hits } = await run("timeout(topic == 'a', topic == 'b', 3)", source);
  expect(hits).toMatchObject([{ time: 11_000_000_000n, topic: "." }]);
  expect(source.unpacked).toEqual([0, 2, 7, 11, 12, 13]);
});

test("an empty recording has no hits", async () => {
  expect(await run("always", [])).toMatchObject({ hits: [], problems: [] });
});
