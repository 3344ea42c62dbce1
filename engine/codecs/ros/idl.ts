import {
  parseIDL,
  type IDLMessageDefinition,
  type IDLMessageDefinitionField,
} from "@foxglove/omgidl-parser";
import { MessageReader } from "@foxglove/omgidl-serialization";

import type { EnumMember, StructType, ValueType } from "../../../extensions-sdk/api/value-type";
import { messageOf } from "../../problem";
import type { Schema } from "../../source/source";
import { bytesOf } from "../../util/bytes";
import type { Codec } from "../codec";
import { checkDepth } from "../limits";
import { compileCdr } from "./cdr";
import { enumMembers, primitiveType } from "./definitions";
import { primitiveOf, shortName, type Entry } from "./msg-text";

/** `ros2idl` is IDL files one after another, each under a title. */
const ROS_TITLE = /^={3,}\s+IDL: .*$/gm;
/** These give a type another layout than its fields in a row. */
const LAYOUT_ANNOTATIONS = ["optional", "mutable", "appendable", "extensibility"];
/** Encapsulation ids without their byte-order bit. Under others, types can have headers. */
const PLAIN_ENCAPSULATIONS = new Set([0x00, 0x06, 0x10]);

/** Plain structs get compiled readers; unions, optional members and the like go to the library. */
export function idlCodec(schema: Schema, warn: (message: string) => void): Codec {
  const definitions = parse(schema);
  const key = (name: string) => shortName(name.replaceAll("::", "/"));
  const root =
    definitions.find(({ name }) => name === schema.name.replaceAll("/", "::")) ??
    definitions.find(({ name = "" }) => key(name) === key(schema.name));
  if (!root?.name) throw new Error(`the definition of ${schema.name} is missing`);
  const { type, isPlain } = resolve(root.name, definitions);
  const compiled = isPlain ? compileCdr(type, warn) : undefined;
  if (compiled && schema.encoding === "ros2idl") return compiled;

  const reader = new MessageReader(root.name, definitions);
  return {
    type,
    decode: (view, start, end) =>
      compiled && (end - start < 2 || PLAIN_ENCAPSULATIONS.has(view.getUint8(start + 1) & ~1))
        ? compiled.decode(view, start, end)
        : // A copy, since the library's typed arrays can reach past the end of a view.
          reader.readMessage(bytesOf(view, start, end).slice()),
  };
}

function parse({ data }: Schema): IDLMessageDefinition[] {
  let definitions: IDLMessageDefinition[];
  try {
    definitions = parseIDL(new TextDecoder().decode(data).replace(ROS_TITLE, ""));
  } catch (error) {
    // The parser goes on to list all that it would have accepted.
    throw new Error(`its IDL cannot be read: ${messageOf(error).split("\n", 1)[0]!}`, {
      cause: error,
    });
  }
  for (const definition of definitions) {
    if (!timeName(definition.name ?? "")) continue;
    for (const field of fieldsOf(definition)) if (field.name === "nanosec") field.name = "nsec";
  }
  return definitions;
}

function resolve(root: string, definitions: readonly IDLMessageDefinition[]) {
  const byName = new Map(definitions.map((each) => [each.name, each]));
  const resolved = new Map<string, StructType>();
  let isPlain = true;

  function struct(name: string, depth: number): StructType {
    const known = resolved.get(name);
    if (known) return known;
    checkDepth(depth);
    const definition = byName.get(name);
    if (!definition) throw new Error(`the definition of ${name} is missing`);
    const own = fieldsOf(definition).filter(({ isConstant }) => !isConstant);
    const isAnnotated = [definition, ...own].some(({ annotations = {} }) =>
      LAYOUT_ANNOTATIONS.some((each) => each in annotations),
    );
    if (isAnnotated || definition.aggregatedKind === "union") isPlain = false;

    // ROS keeps a message's constants in a module beside it.
    const constants = fieldsOf(byName.get(`${name}_Constants`)).map(asEntry);
    const entries = own.map(asEntry);
    const conventional = enumMembers([...constants, ...entries]);
    const fields = own.map((field, at) => {
      const members = field.enumType
        ? declaredMembers(field.enumType)
        : conventional.get(entries[at]!);
      let type = field.isComplex ? struct(field.type, depth + 1) : primitive(field.type, members);
      for (const length of field.isArray ? (field.arrayLengths?.toReversed() ?? [undefined]) : []) {
        type = { kind: "array", element: type, length };
      }
      return { name: field.name, type };
    });
    const type: StructType = {
      kind: "struct",
      name: timeName(name) ?? name.replaceAll("::", "/"),
      fields,
    };
    resolved.set(name, type);
    return type;
  }

  function declaredMembers(name: string): EnumMember[] {
    return fieldsOf(byName.get(name)).map((each) => ({
      name: each.name,
      value: Number(each.value),
    }));
  }

  const type = struct(root, 0);
  return { type, isPlain: isPlain as boolean };
}

function primitive(type: string, members: EnumMember[] | undefined): ValueType {
  const name = type === "wchar" ? "uint16" : primitiveOf(type, 2);
  if (!name) throw new Error(`the type ${type} is not supported`);
  return primitiveType(name, 2, members);
}

function timeName(name: string): string | undefined {
  return name.startsWith("builtin_interfaces::")
    ? primitiveOf(name.replaceAll("::", "/"), 2)
    : undefined;
}

function fieldsOf(definition: IDLMessageDefinition | undefined): IDLMessageDefinitionField[] {
  if (definition?.aggregatedKind !== "union") return definition?.definitions ?? [];
  const { cases, defaultCase } = definition;
  return [...cases.map(({ type }) => type), ...(defaultCase ? [defaultCase] : [])];
}

function asEntry({ name, type, isConstant, value }: IDLMessageDefinitionField): Entry {
  return { name, type, isArray: false, constant: isConstant ? String(value) : undefined };
}
