import fc from "fast-check";
import { describe, expect, test } from "vitest";

import { ChannelCodecs } from "../codecs/registry";
import { parsePath } from "../paths/parse";
import { batchOf } from "../source/batch";
import { Column } from "./column";
import { NONE, Pyramid } from "./pyramid";
import { bindSeries, Sampler } from "./sampler";
import { Samples } from "./samples";

const value = fc.oneof(
  { weight: 12, arbitrary: fc.integer({ min: -1000, max: 1000 }) },
  fc.constantFrom(NaN, Infinity, -Infinity),
);
const extremes = (values) => {
  const finite = values.filter(Number.isFinite);
  return finite.length > 0 ? [Math.min(...finite), Math.max(...finite)] : undefined;
};

function samplesOf(pairs) {
  const samples = new Samples();
  for (const [time, each] of pairs) samples.push(time, each);
  return samples;
}

test("the pyramid agrees with a plain scan, while the column grows", () => {
  const parts = fc.array(
    fc.tuple(fc.array(value, { maxLength: 2500, size: "max" }), fc.nat(), fc.nat()),
    { maxLength: 5 },
  );
  fc.assert(
    fc.property(parts, (steps) => {
      const [all, column] = [[], new Column()];
      const pyramid = new Pyramid(column);
      for (const [added, a, b] of steps) {
        for (const each of added) column.push(each);
        all.push(...added);
        pyramid.extend();
        const [from, to] = [a % (all.length + 1), b % (all.length + 1)].sort((x, y) => x - y);
        pyramid.find(from, to);
        const found =
          pyramid.least === NONE ? undefined : [all[pyramid.least], all[pyramid.greatest]];
        expect(found).toEqual(extremes(all.slice(from, to)));
      }
    }),
    { numRuns: 40 },
  );
});

describe("a view", () => {
  test("has the extremes of every pixel, in time order, in at most four points each", () => {
    const gaps = fc.array(fc.tuple(fc.nat(3), value), {
      minLength: 1,
      maxLength: 2000,
      size: "max",
    });
    fc.assert(
      fc.property(
        gaps,
        fc.nat(1500),
        fc.integer({ min: 1, max: 40 }),
        fc.integer({ min: 1, max: 64 }),
        (steps, start, width, perPixel) => {
          let now = 0;
          const pairs = steps.map(([gap, each]) => [(now += gap), each]);
          // Half steps keep samples off the pixels' edges.
          const range = { start: start - 0.5, end: start - 0.5 + width * perPixel };
          const { times, values } = samplesOf(pairs).view(range, width);
          expect([...times]).toEqual([...times].sort((a, b) => a - b));
          expect(times.length).toBeLessThanOrEqual(4 * width + 2);
          for (let pixel = 0; pixel < width; pixel++) {
            const inside = (time) => Math.floor((time - range.start) / perPixel) === pixel;
            const wanted = extremes(pairs.filter(([time]) => inside(time)).map(([, each]) => each));
            expect(extremes([...values].filter((_, at) => inside(times[at])))).toEqual(wanted);
          }
        },
      ),
      { numRuns: 60 },
    );
  });

  test("has gaps at what is not finite, equal times in order, and one sample beyond each edge", () => {
    const samples = samplesOf([
      [0, 0],
      [1, 1],
      [2, 2],
      [3, NaN],
      [4, 5],
      [4, 4],
      [5, Infinity],
      [6, 6],
      [7, 7],
    ]);
    expect([...samples.view({ start: 1.5, end: 5.5 }, 100).values]).toEqual([
      1,
      2,
      NaN,
      5,
      4,
      NaN,
      6,
    ]);
    expect([...samples.view({ start: 6.2, end: 6.4 }, 100).values]).toEqual([6, 7]);
    expect(new Samples().view({ start: 0, end: 1 }, 100).times).toHaveLength(0);
  });

  test("spans the pages of a long series", () => {
    const samples = samplesOf(
      Array.from({ length: 100_000 }, (_, index) => [index, index === 65_536 ? 9 : 0]),
    );
    const { times, values } = samples.view({ start: 0, end: 99_999 }, 1);
    expect(times[values.indexOf(9)]).toBe(65_536);
    expect([
      samples.sample(65_535.6, "nearest").value,
      samples.sample(65_535.6, "previous").value,
    ]).toEqual([9, 0]);
    expect(samples.sample(-1, "previous")).toBeUndefined();
  });
});

describe("the sampler", () => {
  const ORIGIN = 1_700_000_000_999_999_999n;
  const channel = { id: 0, topic: "/t", encoding: "json", messageCount: 0 };

  function sample(path, messages) {
    const problems = [];
    const codecs = new ChannelCodecs(({ message }) => problems.push(message));
    const pairs = [];
    const sampler = new Sampler(
      bindSeries(parsePath(path), [channel], codecs, new Map()),
      codecs,
      ORIGIN,
      (...pair) => pairs.push(pair),
    );
    const encode = (message) =>
      new TextEncoder().encode(typeof message === "string" ? message : JSON.stringify(message));
    sampler.add(
      batchOf(
        messages.map((message, index) => ({
          channelId: 0,
          logTime: ORIGIN + BigInt(index) * 2_500_000_000n,
          data: encode(message),
        })),
      ),
    );
    return { pairs, problems };
  }

  test("evaluates the path for each message, as arrays change in length", () => {
    expect(sample("/t.v[-1]", [{ v: [1, 2] }, { v: [] }, { v: [3] }]).pairs).toEqual([
      [0, 2],
      [5, 3],
    ]);
  });

  test("takes booleans, times and numbers in text", () => {
    const { pairs } = sample("/t.v[:]", [{ v: [true, "2.5", "n/a", { sec: 1, nsec: 5e8 }, null] }]);
    expect(pairs.map(([, each]) => each)).toEqual([1, 2.5, 1.5]);
  });

  test.each([
    ["/t.v.@delta", [5, -10]],
    ["/t.v.@derivative", [2, -4]],
    ["/t.v.@mul(2).@derivative.@abs", [4, 8]],
    ["/t.v.@delta.@delta", [-15]],
    ["/t.@timedelta", [2.5, 2.5]],
  ])("applies %s to successive samples", (path, expected) => {
    expect(sample(path, [{ v: 5 }, { v: 10 }, { v: 0 }]).pairs.map(([, each]) => each)).toEqual(
      expected,
    );
  });

  test("skips malformed messages, with one problem", () => {
    const { pairs, problems } = sample("/t.v", [{ v: 1 }, "{", "[", { v: 4 }]);
    expect([pairs, problems.length]).toEqual([
      [
        [0, 1],
        [7.5, 4],
      ],
      1,
    ]);
  });
});
