import type { MessageDefinition, MessageDefinitionField } from "@foxglove/message-definition";

import type {
  EnumMember,
  NumberPrimitive,
  StructType,
  ValueType,
} from "../../../extensions-sdk/api/value-type";
import { NUMBERS } from "../packed/layout";
import { timeType } from "../time-types";

export type RosVersion = 1 | 2;

/** Resolves parsed definitions, the first being the message's own, into one type. */
export function typeFromDefinitions(
  name: string,
  definitions: readonly MessageDefinition[],
  version: RosVersion,
): StructType {
  const resolved = new Map<string, StructType>();
  const resolving = new Set<string>();

  function struct(typeName: string, definition: MessageDefinition | undefined): StructType {
    const known = resolved.get(typeName);
    if (known) return known;
    if (!definition) throw new Error(`the definition of ${typeName} is missing`);
    if (resolving.has(typeName)) throw new Error(`${typeName} contains itself`);
    resolving.add(typeName);
    const members = enumMembers(definition.definitions);
    const fields = definition.definitions
      .filter((field) => !field.isConstant)
      .map((field) => {
        const element = single(field, members.get(field));
        const type: ValueType = field.isArray
          ? { kind: "array", element, length: field.arrayLength }
          : element;
        return { name: field.name, type };
      });
    const type: StructType = { kind: "struct", name: typeName, fields };
    resolved.set(typeName, type);
    return type;
  }

  function single({ type, isComplex }: MessageDefinitionField, members?: EnumMember[]): ValueType {
    if (isComplex) {
      const definition = definitions.find((each) => each.name === type);
      return struct(type, definition);
    }
    if (Object.hasOwn(NUMBERS, type)) {
      return { kind: "number", primitive: type as NumberPrimitive, members };
    }
    if (type === "bool") return { kind: "boolean" };
    if (type === "string" || type === "wstring") return { kind: "string", wide: type !== "string" };
    if (type !== "time" && type !== "duration") throw new Error(`the type ${type} is unknown`);
    if (version === 2) return timeType(type, "int32", "uint32");
    return type === "time" ? timeType(type, "uint32", "uint32") : timeType(type, "int32", "int32");
  }

  return struct(name, definitions[0]);
}

/**
 * ROS has constants but no enums. By convention, constants name the values of the field whose name
 * they start with or, failing that, of the next field of their type.
 */
function enumMembers(
  entries: readonly MessageDefinitionField[],
): Map<MessageDefinitionField, EnumMember[]> {
  const members = new Map<MessageDefinitionField, EnumMember[]>();
  entries.forEach(({ isConstant, name, type, value }, position) => {
    if (!isConstant || type.startsWith("float")) return;
    if (typeof value !== "number" && typeof value !== "bigint") return;
    const fits = (field: MessageDefinitionField) => !field.isConstant && field.type === type;
    const candidates = entries.filter(fits);
    const owner =
      candidates.find((field) => name.startsWith(`${field.name.toUpperCase()}_`)) ??
      entries.slice(position).find(fits) ??
      candidates.at(-1);
    if (owner) members.set(owner, [...(members.get(owner) ?? []), { name, value }]);
  });
  return members;
}
