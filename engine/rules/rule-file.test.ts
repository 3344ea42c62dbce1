import { expect, test } from "vitest";

import { parseRuleFile } from ".";
import { run } from "./testing/recordings";

const SECOND = 1_000_000_000n;
const FILE = `name: Motors
version: v1
rules:
  - when:
      - sustained(topic == get_value('motor'), msg.x > get_value('limit'), get_value('for'))
      - topic == get_value('motor') and msg.x > 100
    each:
      - { motor: /left, limit: 5, for: 1 }
      - { motor: /right, limit: 50, for: 1 }
    actions:
      - create_moment(f"{get_value('motor')} at {msg.x}", assign_to='crew')
      - upload(before=1, labels=['heat'])
    upload_limit: { device: { times: 1 }, global: { times: 9 } }
`;

test.each([
  ["plain", FILE],
  ["saved on Windows", `\ufeff${FILE.replaceAll("\n", "\r\n")}`],
])("runs each entry by itself, with its actions: %s", async (_, text) => {
  const { rules, diagnostics } = parseRuleFile(text);
  expect(diagnostics).toEqual([]);
  const readings = [
    ["/left", 9],
    ["/right", 9],
    ["/left", 200],
    ["/right", 200],
  ];
  const events = readings.map(([topic, x], at) => ({
    ts: 100 + at,
    topic,
    definition: "int32 x",
    msg: { x },
  }));
  const { hits } = await run(rules, events);
  expect(hits).toMatchObject([
    {
      values: { motor: "/left", limit: 5 },
      moments: [
        {
          title: "/left at 200",
          time: 102n * SECOND,
          startTime: 100n * SECOND,
          details: { assign_to: "crew" },
        },
      ],
      clips: [
        {
          title: "Device auto upload @ 102.0",
          start: 42n * SECOND,
          end: 102n * SECOND,
          details: { labels: ["heat"] },
        },
      ],
    },
    { moments: [{ title: "/right at 200" }], clips: [] },
  ]);
});

test("reads several sets, and leaves out the disabled", () => {
  const { rules } = parseRuleFile(
    `${FILE}---\nenabled: false\n${FILE}---\n${FILE.replace("name: Motors", "")}`,
  );
  expect(rules.map(({ name }) => name)).toEqual(["Motors", expect.stringContaining("sustained(")]);
});

test.each([
  ["msg.x > 100", "mgs.x > 100", 6, 41, "Did you mean msg?"],
  [
    "- upload(before=1, ",
    "- >-\n        upload(\n        befor=1, ",
    14,
    9,
    "Did you mean before?",
  ],
  ["- upload(", "- uplod(", 12, 9, "Did you mean upload?"],
  ["v1", "v2", 2, 10, "v2 (CEL) is not supported"],
  ["each:", "eech:", 4, 5, "Did you mean each?"],
  ["msg.x > 100", "'a: b' in log", 6, 9, "put it in quotes"],
  ["version: v1", "version: v1\nversion: v1", 3, 1, "unique"],
])("locates the mistake of %s as %s", (right, wrong, line, column, text) => {
  expect(parseRuleFile(FILE.replace(right, wrong)).diagnostics).toMatchObject([
    { line, column, message: expect.stringContaining(text) },
  ]);
});
