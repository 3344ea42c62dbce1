import type {
  NumberPrimitive,
  StructType,
  ValueType,
} from "../../../extensions-sdk/api/value-type";
import { UNKNOWN } from "../../value-type";
import { checkDepth } from "../limits";
import { NUMBERS } from "../packed/layout";

const NEWEST_VERSION = 4;
const HEADER = /^(?:### (\w+)|__(\w+)__):\s*(.*)$/;
const SECTION_BREAK = /^={9,}$/m;
/** Version 3 describes its opaque types in free text, after this. */
const FREE_TEXT = /^-{9}$/m;

function basicType(name: string): ValueType | undefined {
  if (name === "bool") return { kind: "boolean" };
  const primitive = name === "char" ? "uint8" : name;
  if (!Object.hasOwn(NUMBERS, primitive)) return undefined;
  return { kind: "number", primitive: primitive as NumberPrimitive };
}

const linesOf = (text: string) => text.split("\n").flatMap((line) => line.trim() || []);

/** A field is `unknown` where its writer serialised it in a way of its own, wholly or in part. */
export function parseSchema(name: string, text: string): StructType {
  const [top = "", ...blocks] = text.split(SECTION_BREAK);
  const lines = linesOf(top.split(FREE_TEXT)[0]!);
  const headers = lines.map((line) => HEADER.exec(line));
  const version = headers.find((header) => (header?.[1] ?? header?.[2]) === "version")?.[3];
  if (Number(version) > NEWEST_VERSION)
    throw new Error(`version ${version} of DataTamer's schemas is not supported`);

  const sections = new Map(
    blocks.map(linesOf).map(([title = "", ...members]) => [title.replace(/^MSG:\s*/, ""), members]),
  );
  const resolved = new Map<string, ValueType>();
  const resolving = new Set<string>();

  function customType(typeName: string): ValueType {
    const known = resolved.get(typeName);
    if (known) return known;
    const members = sections.get(typeName);
    if (!members || members[0]?.startsWith("ENCODING:")) return UNKNOWN;
    if (resolving.has(typeName)) throw new Error(`${typeName} contains itself`);
    checkDepth(resolving.add(typeName).size);
    const fields = members.map(parseField);
    const isOpaque = fields.some(({ type }) => type.kind === "unknown");
    resolving.delete(typeName);
    resolved.set(typeName, isOpaque ? UNKNOWN : { kind: "struct", name: typeName, fields });
    return resolved.get(typeName)!;
  }

  function parseField(line: string) {
    const [, first, second] = /^(\S+)\s+(\S.*)$/.exec(line) ?? [];
    if (!first || !second) throw new Error(`"${line}" is not a type and a name`);
    // The releases before there were versions put the name first.
    const [declared, fieldName] = version === undefined ? [second, first] : [first, second];
    const [, typeName = declared, length] = /^(.*)\[(\d*)\]$/.exec(declared) ?? [];
    const element = basicType(typeName) ?? customType(typeName);
    const type: ValueType =
      length === undefined || element.kind === "unknown"
        ? element
        : { kind: "array", element, length: length ? Number(length) : undefined };
    return { name: fieldName, type };
  }

  return { kind: "struct", name, fields: lines.filter((_, at) => !headers[at]).map(parseField) };
}
