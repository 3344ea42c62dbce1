import type {
  ArrayType,
  EnumMember,
  Field,
  ValueType,
} from "../../../extensions-sdk/api/value-type";
import { getField, isRecord, recordOf } from "../../util/values";
import { FLOAT64, UNKNOWN } from "../../value-type";
import { checkDepth } from "../limits";

/** Only `contentEncoding: base64` gives this very object. */
export const BASE64: ArrayType = { kind: "array", element: { kind: "number", primitive: "uint8" } };

/** What a JSON Schema says of a value's shape. Whatever it leaves open is `unknown`. */
export function typeFromJsonSchema(name: string, root: unknown): ValueType {
  const structs = new Map<unknown, ValueType>();

  function convert(schema: unknown, depth: number): ValueType {
    checkDepth(depth);
    if (!isRecord(schema)) return UNKNOWN;
    if (typeof schema.$ref === "string") return convert(follow(root, schema.$ref), depth + 1);
    const choices = listOf(schema.oneOf ?? schema.anyOf ?? schema.allOf);
    const members = choices.flatMap(enumMember);
    if (members.length > 0) return { kind: "number", primitive: "float64", members };

    const kinds = [schema.type ?? (schema.properties ? "object" : [])].flat();
    const [kind, otherKind] = kinds.filter((each) => each !== "null");
    switch (otherKind === undefined ? kind : "several") {
      case "boolean":
        return { kind: "boolean" };
      case "integer":
      case "number":
        return FLOAT64;
      case "string":
        return schema.contentEncoding === "base64" ? BASE64 : { kind: "string" };
      case "array":
        return { kind: "array", element: convert(schema.items, depth + 1) };
      case "object":
        return structs.get(schema) ?? struct(schema, depth);
      default: {
        const [only, other] = choices.filter((each) => getField(each, "type") !== "null");
        return other === undefined ? convert(only, depth + 1) : UNKNOWN;
      }
    }
  }

  function struct(schema: Record<string, unknown>, depth: number): ValueType {
    const properties = Object.entries(recordOf(schema.properties));
    if (properties.length === 0) return UNKNOWN;
    const title = typeof schema.title === "string" ? schema.title : "";
    const isTime =
      properties
        .map(([key]) => key)
        .toSorted()
        .join() === "nsec,sec";
    const timeName = /duration/i.test(title) ? "duration" : "time";
    const fields: Field[] = [];
    const type: ValueType = {
      kind: "struct",
      name: schema === root ? name : isTime ? timeName : title,
      fields,
      ...(Boolean(schema.additionalProperties) && { open: true }),
    };
    structs.set(schema, type);
    for (const [key, value] of properties) {
      fields.push({ name: key, type: convert(value, depth + 1) });
    }
    return type;
  }

  return convert(root, 0);
}

/** Only references within the schema are followed; nothing is fetched. */
function follow(root: unknown, reference: string): unknown {
  const [document, ...keys] = reference.split("/");
  if (document !== "#") return undefined;
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")).reduce(getField, root);
}

function enumMember(choice: unknown): EnumMember[] {
  const [name, value] = [getField(choice, "title"), getField(choice, "const")];
  return typeof name === "string" && typeof value === "number" ? [{ name, value }] : [];
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
