import { readFileSync } from "node:fs";

import { describe, expect, test } from "vitest";

import { corpusPath, skipCorpus } from "../../test/helpers/corpus";
import { BUILT_INS, diagnoseRule, ruleFromExpression } from ".";
import { logs, run } from "./testing/recordings";

const cases = skipCorpus
  ? [{ name: "rules/cases.json" }]
  : JSON.parse(readFileSync(corpusPath("rules", "cases.json"), "utf8"));

test.skipIf(skipCorpus).each(cases)("agrees with coScene on $name", async (each) => {
  expect((await run(each.rule, each.events)).times).toEqual(each.hits);
});

describe("values", () => {
  const msg = { n: 12, x: 2.5, s: "Héllo 😀", list: [1, 2, 3], inner: { a: "1" }, empty: [] };

  test.each([
    ["'1' + '2'", "3.0"],
    ["concat(None, True, 1.0, msg.n, 1e16, 0.00001, -0.0)", "NoneTrue1.0121e+161e-05-0.0"],
    ["[msg.list, msg.inner, 'it\\'s']", `[[1, 2, 3], {'a': '1'}, "it's"]`],
    [
      "[-7 % 3, 7.5 % -2, abs(-2), int('42'), int(-2.7), float('1e2')]",
      "[2, -0.5, 2, 42, -2, 100.0]",
    ],
    [
      "[len(msg.s), msg.s[-1], msg.s[1:3], msg.list[-2:], msg.list[3]]",
      "[7, '😀', 'él', [2, 3], None]",
    ],
    ["msg.list[len(msg.list) - 1]", "3"],
    [
      "[msg.no + 1, not msg.no, 1 in msg.no, msg.no.lower(), msg.no != 1]",
      "[None, None, None, None, None]",
    ],
    ["[msg.no or 'b', msg.empty or 0, 1 and 'c', msg.no is None]", "['b', 0, 'c', True]"],
    [
      "[not 1 and 0, 0 and not 0 or 5, not 1 == 2, 3 > 2 > 1, (3 > 2) > 1]",
      "[False, 5, True, True, False]",
    ],
    ["9007199254740993 == 9007199254740992", "False"],
    [
      "f'{msg.x:.0f} {msg.x:07.2f} {msg.n:>4} {255:x} {0.256:.1%} {{{msg.s!r}}}'",
      "2 0002.50   12 ff 25.6% {'Héllo 😀'}",
    ],
    ["f'{1234567:,} {1234.5:.2e} {0.5:g} {msg.no:.2f}'", "1,234,567 1.23e+03 0.5 None"],
    ["r'\\d' '\\x41\\d'", "\\dA\\d"],
    ["' a,b '.strip().upper().split(',')", "['A', 'B']"],
    ["msg.s.startswith(('x', 'Hé')) and 'a b'.replace(' ', '$&')", "a$&b"],
    ["regex_search('id=07', '(?P<id>\\d+)').group('id')", "07"],
    [
      "[has(msg.list, 2), and_(1, 2), or_(0, 3), not_(0), func_apply(abs, -1)]",
      "[True, 2, 3, True, 1]",
    ],
    [
      "[msg.constructor, msg.__proto__, msg.list.length, msg.s.__class__]",
      "[None, None, None, None]",
    ],
    ["  msg.n  # why\n  > 3", "True"],
  ])("%s", async (expression, text) => {
    const { hits, problems } = await run(`set_value('v', concat(${expression}\n))`, [
      { ts: 1, msg },
    ]);
    expect([hits[0]?.values.v, ...problems]).toEqual([text]);
  });

  test("a schema tells floats from integers, and times take ROS's field names", async () => {
    const definition = "std_msgs/Header header\nfloat64[] x\nint32 n\nint64 big";
    const msg = { header: { stamp: { sec: 1, nanosec: 2 } }, x: [3], n: 3, big: 2n ** 60n + 1n };
    const rule =
      "set_value('v', f'{msg.x[0]} {msg.x} {msg.n} {msg.big} {msg.header.stamp.nanosec}')";
    const { hits } = await run(rule, [{ ts: 1, definition, msg }]);
    expect(hits[0].values.v).toBe("3.0 [3.0] 3 1152921504606846977 2");
  });

  test("a key named __proto__ stays a key", async () => {
    const { hits } = await run("set_value('__proto__', msg.inner)", [{ ts: 1, msg }]);
    expect(Object.entries(hits[0].values)).toEqual([["__proto__", { a: "1" }]]);
  });
});

test("levels are ordered, in every kind of log", async () => {
  const events = [
    ...[4, 8, 16].map((level) => ({ msgtype: "rosgraph_msgs/Log", msg: { level, msg: "m" } })),
    ...[30, 40].map((level) => ({
      msgtype: "rcl_interfaces/Log",
      ros: true,
      msg: { level, msg: "m" },
    })),
  ].map((event, index) => ({ ...event, ts: index + 1 }));
  expect((await run("log_level >= LogLevel.ERROR and log_text == 'm'", events)).times).toEqual([
    2, 3, 5,
  ]);
  expect((await run("log_level == LogLevel.ERROR", events)).times).toEqual([2, 5]);
});

describe("mistakes", () => {
  test.each([
    ["topc == '/a'", 1, "Did you mean topic?"],
    ["always and sustaind(always, true, 1)", 12, "Did you mean sustained?"],
    ["msg.x == true", 10, "Did you mean True?"],
    ["log_level == ERROR", 14, "Did you mean LogLevel.ERROR?"],
    ["log_level == LogLevel.WARNING", 23, "DEBUG, INFO, WARN"],
    ["msg.x = 3", 7, "Write == to compare"],
    ["msg.x && msg.y", 7, "Write `and`"],
    ["msg.x || msg.y", 7, "Write `or`"],
    ["!msg.x", 1, "Write `not`"],
    ["abs(msg.x > 1", 4, "no closing )"],
    ["msg.x) or (msg.y", 6, "Unexpected )"],
    ["msg.x)", 6, "Unexpected )"],
    ["msg.x >", 8, "ends too early"],
    ["log == 'b", 8, "no closing quote"],
    ["msg.x msg.y", 7, "Unexpected msg"],
    [" # nothing", 1, "empty"],
    ["1 if msg.x else 2", 1, "not supported"],
    ["msg.x ** 2", 7, "** is not supported"],
    ["log.startwith('a')", 5, "Did you mean startswith?"],
    ["log.constructor('a')", 5, "no method constructor"],
    ["eval('1')", 1, "not a known name"],
    ["repeated(always, 1, 2)", 18, "2 or more"],
    ["throttle(always, msg.x)", 22, "fixed number of seconds"],
    ["throttle(always)", 1, "needs its duration"],
    ["sequential(always, always, duraton=1)", 28, "Did you mean duration?"],
    ["timeout(always, always)", 1, "needs a duration"],
    ["regex(log, '(a')", 12, "a ( has no )"],
    [`${"(".repeat(500)}1${")".repeat(500)}`, 198, "nested too deeply"],
  ])("%s", (expression, column, text) => {
    expect(diagnoseRule(ruleFromExpression(expression))).toMatchObject([
      { line: 1, column, message: expect.stringContaining(text) },
    ]);
  });

  test("every variable and constant that is offered for completion compiles", () => {
    const when = BUILT_INS.filter(({ signature }) => !signature).map(({ name }) => name);
    expect(when).toContain("log_level");
    expect(diagnoseRule({ name: "all", when })).toEqual([]);
  });

  test("a topic or field that the input lacks warns", async () => {
    const events = [{ ts: 1, topic: "/imu", msgtype: "sensor_msgs/Imu", ros: true }];
    const { problems } = await run(["topic in ['/imu', '/imus']", "msg.orientaton.x > 0"], events);
    expect(problems).toEqual([
      expect.stringContaining("no topic /imus. Did you mean /imu?"),
      expect.stringContaining("msg.orientaton.x. Did you mean orientation?"),
    ]);
  });

  test("a field that only another topic has warns", async () => {
    const events = [
      { ts: 1, topic: "/a", msgtype: "demo/A", definition: "int32 x" },
      { ts: 1, topic: "/b", msgtype: "demo/B", definition: "int32 y" },
    ];
    const { problems } = await run(["topic == '/a' and msg.y", "topic != '/a' and msg.y"], events);
    expect(problems).toEqual([expect.stringMatching(/== '\/a'.*msg\.y\. Did you mean x/)]);
  });

  test("an error is reported once, and stops neither its rule nor another", async () => {
    const { hits, problems } = await run(["1 / log > 0", "always"], logs("0@1, x@2, 1@3"));
    expect(hits.map(({ rule }) => rule)).toEqual([1, 1, 0, 1]);
    expect(problems).toEqual([expect.stringContaining("/log at 1.000000000: division by zero")]);
  });

  test("a runaway pattern stops its own rule only", async () => {
    const events = logs(`${"a".repeat(60)}b@1, a@2`);
    const { hits, problems } = await run(["regex(log, '(a+)+$')", "always"], events);
    expect(hits.map(({ rule }) => rule)).toEqual([1, 1]);
    expect(problems).toEqual([expect.stringMatching(/was stopped.*backtracks too much/)]);
  });

  test("a malformed message costs only itself", async () => {
    const good = { ts: 2, definition: "float64 x", msg: { x: 1 } };
    const bad = { ...good, ts: 1, data: Uint8Array.of(0, 1, 0, 0, 9) };
    const { times, problems } = await run("msg.x > 0", [bad, good]);
    expect([times, problems]).toEqual([[2], [expect.stringContaining("malformed")]]);
  });
});
