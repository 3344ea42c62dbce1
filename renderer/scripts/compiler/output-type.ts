import ts from "typescript";

import { NUMBERS } from "../../../engine/codecs/packed/layout";
import { UNKNOWN } from "../../../engine/value-type";
import type { NumberPrimitive, ValueType } from "../../../extensions-sdk/api";

/** What lies deeper, or beyond this many types, is left unknown: it still plots, without autocomplete. */
const DEEPEST = 12;
const MOST_TYPES = 20_000;

const TYPED_ARRAYS = new Map(
  Object.entries(NUMBERS).map(([primitive, { name }]) => [
    `${name}Array`,
    primitive as NumberPrimitive,
  ]),
);

/** The message type that a declaration's `@schema` tag names. */
export function schemaNameOf(checker: ts.TypeChecker, declared: ts.Type): string | undefined {
  const type = checker.getNonNullableType(declared);
  // An input's message that is returned as it is has been made `Readonly`.
  const inner = type.aliasSymbol?.name === "Readonly" ? type.aliasTypeArguments?.[0] : undefined;
  const tag = (inner ?? type)
    .getSymbol()
    ?.getJsDocTags(checker)
    .find(({ name }) => name === "schema");
  const text = ts.displayPartsToString(tag?.text);
  if (text) return (text.startsWith('"') ? (JSON.parse(text) as string) : text) || undefined;

  const markers = type.getProperty("markers");
  const element = markers && checker.getTypeOfSymbol(markers).getNumberIndexType();
  const elementName =
    element && element !== type && element.getProperty("ns") && schemaNameOf(checker, element);
  return elementName && /^visualization_msgs\/(msg\/)?Marker$/.test(elementName)
    ? `${elementName}Array`
    : undefined;
}

export function valueTypeOf(checker: ts.TypeChecker, root: ts.Type): ValueType {
  let count = 0;

  function convert(declared: ts.Type, ancestors: readonly ts.Type[]): ValueType {
    const type = checker.getNonNullableType(declared);
    if (ancestors.length > DEEPEST || ancestors.includes(type) || count++ > MOST_TYPES)
      return UNKNOWN;
    const members = (type.isUnion() ? type.types : [type]).filter(
      ({ flags }) => !(flags & ts.TypeFlags.Void),
    );
    const allAre = (flag: ts.TypeFlags) =>
      members.length > 0 && members.every(({ flags }) => flags & flag);
    if (allAre(ts.TypeFlags.NumberLike))
      return { kind: "number", primitive: "float64", members: enumMembers(members) };
    if (allAre(ts.TypeFlags.BigIntLike)) return { kind: "number", primitive: "int64" };
    if (allAre(ts.TypeFlags.StringLike)) return { kind: "string" };
    if (allAre(ts.TypeFlags.BooleanLike)) return { kind: "boolean" };
    if (!allAre(ts.TypeFlags.Object | ts.TypeFlags.Intersection)) return UNKNOWN;

    const below = [...ancestors, type];
    const primitive = TYPED_ARRAYS.get(type.getSymbol()?.name ?? "");
    if (primitive) return { kind: "array", element: { kind: "number", primitive } };
    const element = checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
    if (element) return { kind: "array", element: convert(element, below) };
    if (
      members.some((member) => member.getStringIndexType() || member.getCallSignatures().length > 0)
    )
      return UNKNOWN;

    // Of several shapes, a message can have the fields of any.
    const properties = new Map(
      members.flatMap((member) => member.getProperties().map((it) => [it.name, it] as const)),
    );
    const fields = [...properties].map(([name, property]) => ({
      name,
      type: convert(checker.getTypeOfSymbol(type.getProperty(name) ?? property), below),
    }));
    const isTime = [...properties.keys()].sort().join() === "nsec,sec";
    return { kind: "struct", name: isTime ? "time" : (schemaNameOf(checker, type) ?? ""), fields };
  }

  return convert(root, []);
}

function enumMembers(members: readonly ts.Type[]) {
  const named = members.flatMap((member) =>
    member.flags & ts.TypeFlags.EnumLiteral && member.isNumberLiteral()
      ? { name: member.symbol.name, value: member.value }
      : [],
  );
  return named.length > 0 ? named : undefined;
}
