import { expect, test } from "vitest";

import { pathsBelow } from "../../../engine/paths/suggest";
import { typeName } from "../../../engine/value-type";
import { typescriptLibrary } from "../../../scripts/text-imports.js";
import { allCommonTypes } from "../common-types";
import { createCompiler } from "./compiler";

const compiler = createCompiler(typescriptLibrary("es2022"));
const float = { kind: "number", primitive: "float64" };
const struct = (name, fields) => ({
  kind: "struct",
  name,
  fields: Object.entries(fields).map(([key, type]) => ({ name: key, type })),
});
const HOSTILE = '*/ "; export const x = 1; /*\n';
const TOPICS = [
  {
    name: "/a",
    schemaName: "pkg/A",
    type: struct("pkg/A", { x: float, id: { kind: "number", primitive: "uint64" } }),
  },
  { name: "/b", schemaName: "pkg/B", type: struct("pkg/B", { text: { kind: "string" } }) },
  { name: HOSTILE, schemaName: HOSTILE, type: struct(HOSTILE, { [HOSTILE]: float }) },
];
const withTypes = (code) => `import { Input, Message, Time } from "./types";\n${code}`;
const compile = (code) => compiler.compile(withTypes(code), TOPICS);
const check = (code) => compiler.checkTypes(withTypes(code), TOPICS);

test("the output's type comes from the return type", async () => {
  const { type, schemaName, usesVariables } = await compile(`
    type Tree = { below: Tree[] };
    export default (event: Input<"/a">) => event.message.x < 0 ? undefined : ({
      at: event.receiveTime, id: event.message.id, ok: true, points: [{ x: 1, label: "a" }], raw: new Float32Array(), tree: {} as Tree,
    });`);
  expect([schemaName, usesVariables]).toEqual([undefined, false]);
  expect(
    pathsBelow({ path: "", type }).map((each) => `${each.path} ${typeName(each.type)}`),
  ).toEqual([
    ...[".at time", ".at.sec float64", ".at.nsec float64", ".id int64", ".ok bool"],
    ...[".points object[]", ".points[:] object", ".points[:].x float64", ".points[:].label string"],
    ...[
      ".raw float32[]",
      ".raw[:] float32",
      ".tree object",
      ".tree.below unknown[]",
      ".tree.below[:] unknown",
    ],
  ]);
});

test.each([
  ['export default (): Message<"pkg/B"> | undefined => undefined', "pkg/B"],
  ['export default (event: Input<"/a">) => event.message', "pkg/A"],
  [
    'export default (): Message<"visualization_msgs/MarkerArray"> => ({ markers: [] })',
    "visualization_msgs/MarkerArray",
  ],
  [
    'export default (): Message<"geometry_msgs/msg/Point"> => ({ x: 0, y: 0, z: 0 })',
    "geometry_msgs/msg/Point",
  ],
  ['export default (): Message<"foxglove.Point2"> => ({ x: 0, y: 0 })', "foxglove.Point2"],
  [
    'import { SceneUpdate } from "@foxglove/schemas"; export default (): SceneUpdate => ({ deletions: [], entities: [] })',
    "foxglove.SceneUpdate",
  ],
  [
    'import { buildRosMarker } from "./markers.ts"; export default () => buildRosMarker()',
    "visualization_msgs/Marker",
  ],
  [
    'import { Marker } from "./markers"; export default () => ({ markers: [new Marker()] })',
    "visualization_msgs/MarkerArray",
  ],
])("%s is a %s", async (code, name) => {
  expect([(await compile(code)).schemaName, await check(code)]).toEqual([name, []]);
});

test("a union narrows on its topic, and type errors are warnings with their line", async () => {
  const problems = await check(`export default (event: Input<"/a" | "/b">) => {
    if (event.topic === "/a") return { x: event.message.x };
    // @ts-expect-error
    event.topic = "/b";
    return { x: event.message.x };
  }`);
  expect(problems).toEqual([
    {
      severity: "warning",
      line: 6,
      message: expect.stringContaining("Property 'x' does not exist"),
    },
  ]);
});

test("syntax errors and other packages are errors", async () => {
  expect((await compile("export default (")).errors).toMatchObject([
    { severity: "error", line: 2 },
  ]);
  expect((await compile('import _ from "lodash"; export default () => _.noop()')).errors).toEqual([
    { severity: "error", line: 2, message: expect.stringContaining('cannot import "lodash"') },
  ]);
});

test("names from a recording stay names", async () => {
  const name = JSON.stringify(HOSTILE);
  const code = `export default (event: Input<${name}>) => (event.message[${name}].toFixed(), event.message)`;
  expect([await check(code), (await compile(code)).schemaName]).toEqual([[], HOSTILE]);
});

test("every common ROS type resolves", async () => {
  expect((await allCommonTypes()).map(({ schemaName }) => schemaName)).toEqual(
    expect.arrayContaining(["sensor_msgs/Imu", "nav_msgs/msg/Path"]),
  );
});

test.each([
  ["export default (e) => ({ x: e.message.a.x, at: e.receiveTime })", ["a.x"]],
  ["export default function ({ message: { a }, topic }) { return { x: a.x, topic } }", ["a.x"]],
  [
    "function f(e) { const m = e.message; const { x } = m.a!; return { x } } export default f",
    ["a.x"],
  ],
  ["const f = (e) => norm(e.message.a); export default f", ["a"]],
  ["export default (e) => { const { x, ...rest } = e.message.a; return rest }", ["a.x", "a"]],
  ["export default (e) => e.message.a[key]", ["a"]],
  ["export default (e) => { const unused = e.message.a.x; return {} }", ["a.x"]],
  ["export default (e) => e.message", [""]],
  ["let last; export default (e) => { last = e.message; return {} }", [""]],
  ["export default () => ({})", []],
  ["export default (e) => ({ e })", undefined],
  ["export default (e) => e.valueOf().message", undefined],
  ["export default (...all) => all[0].message", undefined],
  ["export default function () { return arguments[0].message }", undefined],
  ['export default (e) => eval("e.message")', undefined],
  ["export default wrap((e) => e.message.a)", undefined],
  ["let f = (e) => e.message.a; f = other; export default f", undefined],
])("%s reads %j", async (code, chains) => {
  const { reads } = await compile(code);
  expect(reads?.map((chain) => chain.join("."))).toEqual(chains);
});
