import { expect, test } from "vitest";

import { Catalog } from "./catalog";

const CHANNELS = [
  { id: 0, topic: "/raw", encoding: "json", schema: { name: "Raw" }, messageCount: 1 },
];
const topic = (name, inputs, key = name) => ({
  kind: "topic",
  owner: "Ext",
  key,
  topic: name,
  inputs,
  schemaName: "Made",
});
const idsOf = (catalog, name, convertTo) =>
  catalog.resolve({ topic: name, convertTo }).map(({ id }) => id);

test("derivations feed each other in any order of registration", () => {
  const catalog = new Catalog();
  const alias = { kind: "alias", owner: "Ext", topic: "/alias", input: "/raw" };
  const conversion = { kind: "schema", owner: "Ext", key: "convert", from: "Made", to: "Other" };
  expect(
    catalog.update(CHANNELS, [
      conversion,
      topic("/second", ["/first"]),
      topic("/first", ["/alias"]),
      alias,
    ]),
  ).toEqual([]);
  const { stages, sourceIds } = catalog.plan(new Set(idsOf(catalog, "/second", "Other")));
  expect(stages.map(({ key }) => key)).toEqual([undefined, "/first", "/second", "convert"]);
  expect([...sourceIds]).toEqual([0]);
  expect(idsOf(catalog, "/raw", "Raw")).toEqual([0]);
  expect(idsOf(catalog, "/raw", "Other")).toEqual([]);
});

test("a cycle or a taken name is refused, and the rest stay", () => {
  const catalog = new Catalog();
  const problems = catalog.update(CHANNELS, [
    topic("/a", ["/b"]),
    topic("/b", ["/a"]),
    topic("/raw", ["/raw"]),
    topic("/fine", ["/raw"]),
  ]);
  expect(problems.map(({ message }) => message)).toEqual([
    "Ext cannot add /raw: a topic of that name exists already",
    "Ext cannot add /a: its inputs form a cycle",
    "Ext cannot add /b: its inputs form a cycle",
  ]);
  expect(catalog.topicChannels().map((channel) => channel.topic)).toEqual(["/raw", "/fine"]);
});

test("a changed derivation gives new ids to all that depends on it, and only to that", () => {
  const catalog = new Catalog();
  const ids = (firstKey) => {
    catalog.update(CHANNELS, [
      topic("/first", ["/raw"], firstKey),
      topic("/second", ["/first"]),
      topic("/apart", ["/raw"]),
    ]);
    return ["/first", "/second", "/apart"].flatMap((name) => idsOf(catalog, name));
  };
  const [before, after] = [ids("v1"), ids("v2")];
  expect(after.map((id, index) => id === before[index])).toEqual([false, false, true]);
});
