import type {
  EnumMember,
  NumberPrimitive,
  StructType,
  ValueType,
} from "../../../extensions-sdk/api/value-type";
import type { Schema } from "../../source/source";
import { checkDepth } from "../limits";
import { timeType } from "../time-types";
import {
  parseEntries,
  primitiveOf,
  resolveName,
  shortName,
  splitSections,
  type Entry,
  type RosVersion,
} from "./msg-text";

/** Resolves the text of a `ros1msg` or `ros2msg` schema into one type. */
export function typeFromText({ name, data }: Schema, version: RosVersion): StructType {
  const sections = splitSections(name, new TextDecoder().decode(data));
  const resolved = new Map<string, StructType>();
  const resolving = new Set<string>();

  function struct(key: string, typeName = key): StructType {
    const known = resolved.get(key);
    if (known) return known;
    const section = sections.get(key);
    if (section === undefined) throw new Error(`the definition of ${key} is missing`);
    if (resolving.has(key)) throw new Error(`${key} contains itself`);
    checkDepth(resolving.add(key).size);
    const entries = parseEntries(section);
    const members = enumMembers(entries);
    const fields = entries
      .filter(({ constant }) => constant === undefined)
      .map((field) => {
        const primitive = primitiveOf(field.type, version);
        const element = primitive
          ? primitiveType(primitive, version, members.get(field))
          : struct(resolveName(field.type, key, sections));
        const type: ValueType = field.isArray
          ? { kind: "array", element, length: field.length }
          : element;
        return { name: field.name, type };
      });
    const type: StructType = { kind: "struct", name: typeName, fields };
    resolving.delete(key);
    resolved.set(key, type);
    return type;
  }

  const root = version === 2 ? primitiveOf(name, version) : undefined;
  if (root === "time" || root === "duration") return timeType(root, "int32", "uint32");
  return struct(shortName(name), name);
}

export function primitiveType(
  type: string,
  version: RosVersion,
  members?: EnumMember[],
): ValueType {
  if (type === "bool") return { kind: "boolean" };
  if (type === "string" || type === "wstring") return { kind: "string", wide: type !== "string" };
  if (type !== "time" && type !== "duration")
    return { kind: "number", primitive: type as NumberPrimitive, members };
  if (version === 2) return timeType(type, "int32", "uint32");
  return type === "time" ? timeType(type, "uint32", "uint32") : timeType(type, "int32", "int32");
}

/**
 * ROS has constants but no enums. By convention, constants name the values of the field whose name
 * they start with or, failing that, of the next field of their type.
 */
export function enumMembers(entries: readonly Entry[]): Map<Entry, EnumMember[]> {
  const members = new Map<Entry, EnumMember[]>();
  entries.forEach(({ name, type, constant }, position) => {
    const [, sign, digits] =
      /^([+-]?)(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.exec(constant ?? "") ?? [];
    if (!digits || !/int|byte|char/.test(type)) return;
    const exact = sign === "-" ? -BigInt(digits) : BigInt(digits);
    const value = type.endsWith("64") ? exact : Number(exact);
    const fits = (field: Entry) => field.constant === undefined && field.type === type;
    const candidates = entries.filter(fits);
    const owner =
      candidates.find((field) => name.startsWith(`${field.name.toUpperCase()}_`)) ??
      entries.slice(position).find(fits) ??
      candidates.at(-1);
    if (owner) members.set(owner, [...(members.get(owner) ?? []), { name, value }]);
  });
  return members;
}
