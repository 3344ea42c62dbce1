import fc from "fast-check";
import { describe, expect, test } from "vitest";

import { ChannelCodecs } from "../codecs/registry";
import { parsePath, withTopic } from "../paths/parse";
import { topicsFitting } from "../paths/suggest";
import { batchOf } from "../source/batch";
import { csvOf, curveOf, statisticsOf } from "./analysis";
import { bindSeries, Sampler } from "./sampler";
import { Samples } from "./samples";
import { spectrumOf } from "./spectrum";
import { bindClock } from "./stamps";
import { StateNames } from "./state-names";

const ALL = { start: -Infinity, end: Infinity };

function samplesOf(pairs) {
  const samples = new Samples();
  for (const [time, value] of pairs) samples.push(time, value);
  return samples;
}
const sampled = (rate, count, valueAt) =>
  samplesOf(Array.from({ length: count }, (_, n) => [n / rate, valueAt(n / rate)]));
const pairsOf = (samples) =>
  Array.from({ length: samples.length }, (_, at) => [samples.timeAt(at), samples.valueAt(at)]);

test("samples that come out of order are sorted stably, between reads too", () => {
  const parts = fc.array(fc.array(fc.nat(60), { maxLength: 300, size: "max" }), { maxLength: 4 });
  fc.assert(
    fc.property(parts, (steps) => {
      const [samples, all] = [new Samples(), []];
      for (const times of steps) {
        for (const time of times) samples.push(time, all.push([time, all.length]) - 1);
        const late = all.filter(([time]) => time >= 30).map(([, value]) => value);
        const spread = late.length > 0 ? Math.max(...late) - Math.min(...late) : 0;
        expect(samples.spreadIn({ start: 30, end: 60 })).toBe(spread);
        expect(pairsOf(samples)).toEqual(all.toSorted((a, b) => a[0] - b[0]));
      }
    }),
    { numRuns: 40 },
  );
});

test("sorting one series leaves another that shares its times as it was", () => {
  const [first, second] = [1, 2].map(() => sampled(1, 40_000, (time) => time));
  second.push(100.5, -1);
  expect([second.timeAt(101), second.timeAt(40_000)]).toEqual([100.5, 39_999]);
  expect(pairsOf(first).every(([time], index) => time === index)).toBe(true);
});

test("statistics leave out what is not finite or not in range, and survive a large mean", () => {
  const values = [99, 2, 4, 4, NaN, 4, 5, 5, Infinity, 7, 9, 99];
  const samples = samplesOf(values.map((value, time) => [time, 1e9 + value]));
  expect(statisticsOf(samples, { start: 1, end: 10 })).toEqual({
    count: 8,
    min: 1e9 + 2,
    max: 1e9 + 9,
    mean: expect.closeTo(1e9 + 5, 5),
    deviation: expect.closeTo(2, 5),
  });
  expect(statisticsOf(samples, { start: 4, end: 4 })).toBeUndefined();
});

describe("a spectrum", () => {
  test("agrees with the plain Fourier sum", () => {
    const values = Array.from({ length: 64 }, (_, n) => (n * n * 7) % 13);
    const mean = values.reduce((sum, value) => sum + value) / 64;
    const { x, y } = spectrumOf(samplesOf(values.map((value, n) => [n / 8, value])), ALL);
    for (let bin = 1; bin < 32; bin++) {
      const sum = (wave) =>
        values.reduce((total, value, n) => {
          const hann = 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / 64);
          return total + (value - mean) * hann * wave((2 * Math.PI * bin * n) / 64);
        }, 0);
      expect(x[bin]).toBeCloseTo(bin / 8, 9);
      expect(y[bin]).toBeCloseTo(Math.hypot(sum(Math.cos), sum(Math.sin)) / 16, 9);
    }
  });

  test.each([1000, 600_000])("finds a tone's frequency and amplitude in %i samples", (count) => {
    const tone = (time) => (time === 0.1 ? NaN : 10 + 3 * Math.sin(2 * Math.PI * 125 * time));
    const { x, y } = spectrumOf(sampled(1000, count, tone), ALL);
    const peak = Math.max(...y);
    expect([x[y.indexOf(peak)], peak]).toEqual([expect.closeTo(125, 2), expect.closeTo(3, 2)]);
  });

  test("is empty where the samples have no rate", () => {
    expect(spectrumOf(samplesOf([1, 2, 3, 4, 5].map((n) => [7, n])), ALL).x).toHaveLength(0);
  });
});

describe("a curve", () => {
  test("pairs by time, and the elements of arrays in order", () => {
    const x = samplesOf([
      [1, 10],
      [2, 20],
      [2, 21],
      [4, 40],
    ]);
    const y = samplesOf([
      [0, 0],
      [1, 1],
      [2, 2],
      [2, 3],
      [3, 4],
      [3.5, NaN],
      [5, 5],
    ]);
    const curve = curveOf(y, x, ALL);
    expect([...curve.x]).toEqual([10, 20, 21, 21, NaN, 40]);
    expect([...curve.y]).toEqual([1, 2, 3, 4, NaN, 5]);
  });

  test("is thinned without losing an outlier", () => {
    const x = sampled(1, 300_000, (time) => Math.cos(time / 5e4));
    const y = sampled(1, 300_000, (time) => (time === 123_457 ? 3 : Math.sin(time / 5e4)));
    const curve = curveOf(y, x, ALL);
    expect(curve.x.length).toBeLessThanOrEqual(50_000);
    expect(curve.y).toContain(3);
  });
});

test("CSV has exact times, and keeps a label from being a formula", async () => {
  const samples = samplesOf([
    [0, 1],
    [0.25, -2.5],
    [9, 3],
  ]);
  const options = { label: "=a,b", origin: 1_700_000_000_000_000_001n };
  expect(await csvOf(samples, { start: 0.1, end: 1 }, options).text()).toBe(
    `"'=a,b",1700000000.250000001,0.250000000,-2.5\n`,
  );
});

describe("sampling", () => {
  const START = 1_700_000_000;
  const channel = { id: 0, topic: "/t", encoding: "json", messageCount: 0 };
  const stamp = (seconds) => ({ sec: START + seconds, nsec: 5e8 });

  /** The messages are two seconds apart. */
  function sample(query, messages, shift = 0) {
    const codecs = new ChannelCodecs(() => undefined);
    const bindings = bindSeries(parsePath(query.path), [channel], codecs, new Map()).map(
      (each) => ({
        ...each,
        clock: bindClock(query, codecs.get(channel), new Map(), shift),
      }),
    );
    const [origin, samples] = [BigInt(START) * 1_000_000_000n, new Samples()];
    const sampler = new Sampler(bindings, codecs, origin, (...pair) => samples.push(...pair));
    const rows = messages.map((message, index) => ({
      channelId: 0,
      logTime: origin + BigInt(index * 2e9),
      data: new TextEncoder().encode(JSON.stringify(message)),
    }));
    sampler.add(batchOf(rows));
    return { pairs: pairsOf(samples), unstamped: sampler.unstamped };
  }

  test.each([
    ["@integral", [0, 4, NaN, 4, 16]],
    ["@movingAverage(2)", [1, 2, NaN, 4, 6]],
    ["@mul(2).@add(1).@movingAverage(1)", [3, 7, NaN, 11, 15]],
  ])("applies %s, past a gap", (functions, expected) => {
    const messages = [1, 3, "Infinity", 5, 7].map((v) => ({ v }));
    const { pairs } = sample({ path: `/t.v.${functions}` }, messages);
    expect(pairs.map(([, value]) => value)).toEqual(expected);
  });

  test("goes by header stamps, and by log time where one is zero or missing", () => {
    const messages = [
      { v: 1, header: { stamp: stamp(7) } },
      { v: 2, header: { stamp: { sec: 0, nsec: 0 } } },
      { v: 3, stamp: stamp(1) },
      { v: 4 },
    ];
    expect(sample({ path: "/t.v", timestampMethod: "headerStamp" }, messages)).toEqual({
      pairs: [
        [1.5, 3],
        [2, 2],
        [6, 4],
        [7.5, 1],
      ],
      unstamped: 2,
    });
  });

  test.each([stamp(3), START + 3.5, (START + 3.5) * 1e3, (START + 3.5) * 1e6])(
    "goes by a field that holds %j, shifted as its recording is",
    (at) => {
      const query = { path: "/t.v", timestampMethod: "customField", timestampPath: "/t.at" };
      expect(sample(query, [{ v: 1, at }], 10).pairs).toEqual([[13.5, 1]]);
    },
  );
});

test("states take their enum's names", () => {
  const states = new StateNames();
  const type = { kind: "number", primitive: "uint8", members: [{ name: "IDLE", value: 4 }] };
  expect([4, 5, 4].map((value) => states.numberOf(value, type))).toEqual([0, 1, 0]);
  expect(states.labels).toEqual(["IDLE", "5"]);
});

test("a path moves to the topics that have its field", () => {
  const having = (name) => ({
    kind: "struct",
    name: "",
    fields: [{ name, type: { kind: "boolean" } }],
  });
  const topics = new Map([
    ["/new", having("x")],
    ["/other", having("y")],
  ]);
  expect(topicsFitting('"old.csv".x.@abs', topics, new Map())).toEqual(["/new"]);
  expect(withTopic("/old{a==1}.x", "/b/run.csv")).toBe('"/b/run.csv"{a==1}.x');
  expect(withTopic("'old run.csv'.x", "/new")).toBe("/new.x");
  expect(withTopic(String.raw` "a \"b\""[0]`, "/new")).toBe("/new[0]");
});
