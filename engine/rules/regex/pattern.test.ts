import { execFileSync, spawnSync } from "node:child_process";

import fc from "fast-check";
import { expect, test } from "vitest";

import { compilePattern } from "./pattern";

const lacksPython = spawnSync("python3", ["--version"]).status !== 0;
const PYTHON = `
import json, re, sys
def search(pattern, text):
    try: match = re.search(pattern, text)
    except re.error: return "malformed"
    return match and [match.group(0), *match.groups()]
print(json.dumps([search(*pair) for pair in json.load(sys.stdin)]))`;

function search(pattern, text) {
  try {
    return compilePattern(pattern)(text)?.groups ?? null;
  } catch {
    return "malformed";
  }
}

const { pattern } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("a", "b", ".", "\\d", "\\w", "\\S", "[ab]", "[^a\\d]", "é"),
    fc
      .tuple(fc.constantFrom("(", "(?:", "(?i:"), tie("pattern"))
      .map(([open, body]) => `${open}${body})`),
  ),
  piece: fc.oneof(
    {
      weight: 5,
      arbitrary: fc
        .tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "*?", "+?", "{1,2}"))
        .map((each) => each.join("")),
    },
    fc.constantFrom("^", "$", "\\b", "|", "(?=a)", "(?<!b)"),
  ),
  pattern: fc.array(tie("piece"), { minLength: 1, maxLength: 3 }).map((each) => each.join("")),
}));

const FEATURES = [
  ["(?P<n>a+)-(?P=n)", "aa-a-aa"],
  ["(?i)(é)\\1", "éÉ"],
  ["(?m)^b$", "a\nb\nc"],
  ["(?s)a.b\\Z", "a\nb"],
  ["(?x) a \\  b  # note", "a b"],
  ["(?a)\\w+", "éa"],
  ["(<)?a(?(1)>|!)", "<a!"],
  ["[]a-]+\\x41\\101\\-a{,2}{x", "]-AA-aa{x"],
  ["(?<=😀).(?#note)", "😀😁"],
  ...["(a", "a)", "*a", "a**", "[a", "[b-a]", "\\q", "(?<=a+)", "(?<n>a)", "\\2", "a\\"].map(
    (each) => [each, "a"],
  ),
];

test.skipIf(lacksPython)("agrees with Python's re", () => {
  const text = fc.string({ unit: fc.constantFrom(..."aabbA1 é\n"), maxLength: 6 });
  const pairs = [...FEATURES, ...fc.sample(fc.tuple(pattern, text), { numRuns: 2000, seed: 1 })];
  const answers = JSON.parse(
    execFileSync("python3", ["-c", PYTHON], { input: JSON.stringify(pairs) }),
  );
  expect(pairs.map((pair) => [pair, search(...pair)])).toEqual(
    pairs.map((pair, at) => [pair, answers[at]]),
  );
});

test("atomic groups and possessive repeats give nothing back", () => {
  expect([search("(?>a+)a", "aaa"), search("a++a", "aaa"), search("a++b", "aab")]).toEqual([
    null,
    null,
    ["aab"],
  ]);
});

test("crosses a long text", () => {
  expect(search("^.*(end)$", `${"x".repeat(500_000)}end`)[1]).toBe("end");
});
