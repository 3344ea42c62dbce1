import fc from "fast-check";
import { describe, expect, test } from "vitest";

import { UNKNOWN } from "../value-type";
import { bindPath } from "./bind";
import { evaluatePath } from "./evaluate";
import { parsePath, quoteField, quoteTopic } from "./parse";
import { checkPath, pathsBelow, suggestPaths } from "./suggest";

const MESSAGE = {
  a: { b: Int32Array.of(3, 5, 7, 9, 10) },
  items: [
    { id: 1, name: "one", on: true, pose: { x: -1 } },
    { id: 2, name: 'say "two"', on: false, pose: { x: -2 } },
    { id: 3, name: "three", on: true, pose: { x: NaN } },
  ],
  serial: 2343141149457253134n,
  "odd name.x": 4,
  größe: 5,
  v: { x: 3, y: 4 },
  q: { x: 0, y: 0, z: Math.SQRT1_2, w: Math.SQRT1_2 },
};
const VARIABLES = new Map(Object.entries({ index: 1, who: "three", list: [] }));
const evaluate = (text) =>
  evaluatePath(bindPath(parsePath(text), UNKNOWN, VARIABLES).steps, MESSAGE);

test.each([
  ["/t.a.b[0]", [3]],
  ["/t.a.b[-1]", [10]],
  ["/t.a.b[5]", []],
  ["/t.a.b[-6]", []],
  ["/t.a.b[:]", [3, 5, 7, 9, 10]],
  ["/t.a.b[1:3]", [5, 7, 9]],
  ["/t.a.b[-2:]", [9, 10]],
  ["/t.a.b[:$index]", [3, 5]],
  ["/t.items[:]{id==3}.name", ["three"]],
  ["/t.items[:]{ id != 3 }.id", [1, 2]],
  ["/t.items[:]{id<2}.id", [1]],
  ["/t.items[:]{id<=2}.id", [1, 2]],
  ["/t.items[:]{id>2}.id", [3]],
  ["/t.items[:]{id>=2}{on==true}.id", [3]],
  ["/t.items[:]{pose.x<-1.5}.id", [2]],
  ["/t.items[:]{name==$who}.id", [3]],
  ["/t.items[:]{name=='one'}.id", [1]],
  ['/t.items[:]{name=="say \\"two\\""}.id', [2]],
  ["/t.items[:]{missing!=1}.id", []],
  ["/t{serial==2343141149457253134}.serial", [2343141149457253134n]],
  ["/t{serial==2343141149457253135}.serial", []],
  ['"/my topic"."odd name.x"', [4]],
  ["topic/0.größe", [5]],
  ["/t.constructor", []],
  ["/t.items[0:1].pose.x.@abs", [1, 2]],
  ["/t.v.x.@negative.@mul(2).@add($index)", [-5]],
  ["/t.items.@length", [3]],
  ["/t.v.@norm", [5]],
  ["/t.q.@rpy.yaw.@degrees.@round", [90]],
  ["/t.q.@rpy.@quat.z", [expect.closeTo(Math.SQRT1_2, 12)]],
])("%s", (text, expected) => {
  expect(evaluate(text)).toEqual(expected);
});

test("any topic and field can be quoted", () => {
  const name = fc.string({ unit: "grapheme", minLength: 1 });
  fc.assert(
    fc.property(name, name, (topic, field) => {
      expect(parsePath(`${quoteTopic(topic)}.${quoteField(field)}`)).toEqual({
        topic,
        steps: [{ kind: "field", name: field }],
      });
    }),
  );
});

describe("against a type", () => {
  const float = { kind: "number", primitive: "float64" };
  const struct = (name, fields) => ({
    kind: "struct",
    name,
    fields: Object.entries(fields).map(([key, type]) => ({ name: key, type })),
  });
  const level = { kind: "number", primitive: "uint8", members: [{ name: "ERROR", value: 2 }] };
  const type = struct("Robot", {
    speed: float,
    wheels: { kind: "array", element: struct("Wheel", { level, rpm: float }) },
  });
  const topics = new Map([["/robot", type]]);
  const suggest = (text) => suggestPaths(text, topics, VARIABLES, () => true);

  test("an enum name stands for its value", () => {
    const { steps } = bindPath(parsePath("/robot.wheels[:]{level==ERROR}.rpm"), type, VARIABLES);
    expect(
      evaluatePath(steps, {
        wheels: [
          { level: 0, rpm: 1 },
          { level: 2, rpm: 9 },
        ],
      }),
    ).toEqual([9]);
  });

  test.each([
    ["", "Expected a topic at column 1"],
    ["/robot.wheels[", "Expected an index at column 15"],
    ["/robot.wheels[:]{level=1}", "Expected one of == != <= >= < > at column 23"],
    ["/other", "There is no topic /other"],
    ["/robot.sped", 'Robot has no field "sped"'],
    ["/robot.wheels.rpm", 'Choose elements with [0] or [:] before "rpm"'],
    ["/robot.speed[0]", "Only an array can be indexed, not a number"],
    ["/robot.wheels[0.5]", "The index 0.5 is not a whole number"],
    ["/robot.wheels[$nope]", "The variable $nope is not set"],
    ["/robot.wheels[$list]", "The variable $list is not a number, text or boolean"],
    ["/robot.wheels[:]{level==WARN}", "WARN is no enum name here; text needs quotes"],
    ["/robot.speed.@nope", "There is no function @nope"],
    ["/robot.speed.@mul", "@mul takes a number, as in @mul(2)"],
    ["/robot.speed.@length", "@length needs a list"],
  ])("%s is explained", (text, fault) => {
    expect(checkPath(text, topics, VARIABLES)).toBe(fault);
  });

  test("suggestions continue a path, find words anywhere and offer the functions that fit", () => {
    expect(suggest("/robot.wheels[3].r")).toEqual(["/robot.wheels[3].rpm"]);
    expect(suggest("wheel RPM")).toEqual(["/robot.wheels[:].rpm"]);
    expect(suggest("/robot.wheels.@")).toEqual([
      "/robot.wheels.@length",
      "/robot.wheels.@norm",
      "/robot.wheels.@timedelta",
    ]);
  });

  test("a type that contains itself has a bounded list of paths", () => {
    const tree = struct("Tree", {});
    tree.fields = [..."abcdefghij"].map((name) => ({ name, type: tree }));
    expect(pathsBelow({ path: "/t", type: tree }).length).toBeLessThan(2100);
  });
});
