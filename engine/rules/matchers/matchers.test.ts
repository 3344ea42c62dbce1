import fc from "fast-check";
import { describe, expect, test } from "vitest";

import { logs, run } from "../testing/recordings";
import { conditions, events, referenceHits, spell } from "../testing/reference";

const expand = (rule) => rule.replace(/\b[A-D]\b/g, "'$&' in log");
const SEND = "set_value('id', regex(log, 'send (\\d+)').group(1))";
const DONE = "regex(log, 'done (\\d+)').group(1) == get_value('id')";

test.each([
  ["sequential(A, B, 3)", "A@1, B@4, A@5, B@9", [4]],
  ["timeout(A, B, 2)", "A@1, x@4", [4]],
  ["sequential(A, B, duration=3)", "A@1, A@3, B@5", [5]],
  ["sequential(A, B, duration=3)", "A@1, A@5, B@6", [6]],
  ["sequential(A, B, C)", "A@1, B@2, A@3, C@4, B@5, C@6", [4]],
  ["timeout(A, A, duration=2)", "A@1, A@2, other@10", [10]],
  ["timeout(A, B, duration=2)", "A@1, A@2, x@3.5, x@5", [3.5]],
  ["any_order(A, B)", "AB@1, AB@2, A@3, B@4", [1, 2, 4]],
  ["repeated(sequential(A, B), 2, 10)", "A@1, B@2, A@3, B@4", [4]],
  ["debounce(timeout(A, B, 1), 5)", "A@1, A@3, A@5, x@20", [3, 20]],
  ["throttle(sequential(A, B), 5)", "A@1, B@2, A@6, B@8", [2, 8]],
  ["sequential(repeated(A, 2, 10), B)", "A@1, A@2, B@3, A@4, A@5, B@6", [3, 6]],
  ["sustained(always, A, 0.3)", "A@0.1, A@0.4, A@0.401", [0.401]],
  ["repeated(A, 3, 9) and ts - condition_start_time == 3", "A@1, A@2, A@4", [4]],
])("%s over %s", async (rule, script, times) => {
  expect((await run(expand(rule), logs(script))).times).toEqual(times);
});

describe("attempts", () => {
  const summary = ({ hits }) =>
    hits.map(({ values, startTime }) => [values.id, startTime / 10n ** 9n]);

  test("each has its own values", async () => {
    const script = logs("send 1@1, send 2@2, done 2@3, done 2@4, x@9");
    expect(summary(await run(`sequential(${SEND}, ${DONE})`, script))).toEqual([["2", 2n]]);
    expect(summary(await run(`timeout(${SEND}, ${DONE}, 5)`, script))).toEqual([["1", 1n]]);
  });

  test("of two that began at one instant, the first is the older", async () => {
    const rule =
      "sequential(set_value('id', regex(log, '[xy]').group()), 'go' in log, 'end' in log)";
    const { hits } = await run(rule, logs("x@1, go@1, y@1, go@2, end@3"));
    expect(hits.map(({ values }) => values.id)).toEqual(["x"]);
  });

  test("beyond the limit, the oldest is dropped with a warning", async () => {
    const sends = Array.from({ length: 1001 }, (_, id) => `send ${id}@1`).join(", ");
    const rule = "sequential('send' in log and set_value('id', log[5:]), log == get_value('id'))";
    const result = await run(rule, logs(`${sends}, 0@2, 1@3`));
    expect(result.times).toEqual([3]);
    expect(result.problems).toEqual([expect.stringContaining("more than 1000 attempts")]);
  });

  test("those with equal values do not count towards the limit", async () => {
    const starts = Array.from({ length: 3000 }, (_, index) => `A@${1 + index / 1000}`).join(", ");
    const { hits, problems } = await run(expand("sequential(A, B, 3)"), logs(`${starts}, B@5`));
    expect([hits[0].startTime, problems]).toEqual([2_000_000_000n, []]);
  });

  test("any_order keeps its values after a reset", async () => {
    const rule = `any_order(get_value('id') or ${SEND}, 'go' in log)`;
    const { hits } = await run(rule, logs("send 7@1, go@2, go@3"));
    expect(hits.map(({ values }) => values.id)).toEqual(["7", "7"]);
  });
});

test("nested matchers agree with a brute-force reference", async () => {
  await fc.assert(
    fc.asyncProperty(conditions, events, async (condition, list) => {
      const { hits, problems } = await run(spell(condition), list);
      expect(problems.filter((text) => !text.includes("no topic"))).toEqual([]);
      const found = hits.map(({ time, topic, values }) => [Number(time) / 1e9, topic, values]);
      expect(found).toEqual(referenceHits(condition, list));
    }),
    { numRuns: 1500 },
  );
});
