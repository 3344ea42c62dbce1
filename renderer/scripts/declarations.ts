// The files around a script, as the compiler and the editor both see them.
import {
  foxgloveEnumSchemas,
  foxgloveMessageSchemas,
  type FoxgloveMessageField,
} from "@foxglove/schemas/internal";

import { NUMBERS } from "../../engine/codecs/packed/layout";
import { isTimeType } from "../../engine/value-type";
import type { StructType, ValueType } from "../../extensions-sdk/api";
import { UTILITY_SOURCES } from "./utility-sources";

export interface TypedTopic {
  readonly name: string;
  readonly schemaName: string;
  readonly type?: ValueType;
}

export const SCRIPT_PATH = "/script.ts";

const GLOBALS = `
/** Prints to the Logs pane. */
declare function log(...values: unknown[]): void;
declare class TextDecoder { constructor(label?: string); decode(bytes?: ArrayBufferView): string }
declare class TextEncoder { encode(text?: string): Uint8Array }
`;

/** Names from a recording go in only as JSON strings, on which no comment can end either. */
const quoted = (text: string) => JSON.stringify(text).replaceAll("*/", "*\\/");

/** The text of each file by its path. `extraTypes` are messages that no topic need have. */
export function declarationFiles(
  topics: readonly TypedTopic[],
  extraTypes: readonly TypedTopic[],
): Record<string, string> {
  const utilities = Object.entries(UTILITY_SOURCES).map(
    ([name, text]) => [`/${name}.ts`, text] as const,
  );
  return {
    ...Object.fromEntries(utilities),
    "/types.ts": UTILITY_SOURCES.types + messageTypes(topics, extraTypes),
    "/globals.d.ts": GLOBALS,
    "/node_modules/@foxglove/schemas/index.d.ts": foxgloveDeclarations(),
  };
}

function messageTypes(topics: readonly TypedTopic[], extraTypes: readonly TypedTopic[]): string {
  const names = new Map<StructType, string>();
  const interfaces: string[] = [];

  function declare(struct: StructType, schemaName = struct.name): string {
    let name = names.get(struct);
    if (name) return name;
    names.set(
      struct,
      (name = `${schemaName.replace(/\W+/g, "_").replace(/^(?!\D)/, "_")}_${names.size}`),
    );
    const fields = struct.fields.map(
      (field) => `  ${quoted(field.name)}: ${typeText(field.type)};\n`,
    );
    interfaces.push(
      `/** @schema ${quoted(schemaName)} */\ninterface ${name} {\n${fields.join("")}}`,
    );
    return name;
  }

  function typeText(type: ValueType | undefined): string {
    if (!type || type.kind === "unknown") return "any";
    if (type.kind === "number") return type.primitive.endsWith("int64") ? "bigint" : "number";
    if (type.kind === "struct") return isTimeType(type) ? "Time" : declare(type);
    if (type.kind !== "array") return type.kind;
    const { element } = type;
    return element.kind === "number"
      ? `${NUMBERS[element.primitive].name}Array`
      : `${typeText(element)}[]`;
  }

  const rootText = ({ type, schemaName }: TypedTopic) =>
    type?.kind === "struct" ? declare(type, schemaName) : typeText(type);
  const byTopic = new Map(topics.map((topic) => [topic.name, rootText(topic)]));
  const bySchema = new Map<string, string>([
    ...Object.keys(foxgloveMessageSchemas).map(
      (name) => [`foxglove.${name}`, `import("@foxglove/schemas").${name}`] as const,
    ),
    ...[...extraTypes, ...topics].map((each) => [each.schemaName, rootText(each)] as const),
  ]);
  for (const [struct, name] of names)
    if (!bySchema.has(struct.name)) bySchema.set(struct.name, name);
  const table = (entries: Map<string, string>) =>
    [...entries].map(([key, text]) => `  ${quoted(key)}: ${text};\n`).join("");

  return `
/** A message of the topic as a script receives it. For a union, \`topic\` tells which it is. */
export type Input<Topic extends keyof MessageTypeByTopic> = Topic extends unknown
  ? { readonly topic: Topic; readonly receiveTime: Time; readonly message: Readonly<MessageTypeByTopic[Topic]> }
  : never;

export type Message<Name extends keyof MessageTypeBySchemaName> = MessageTypeBySchemaName[Name];

export interface MessageTypeByTopic {
${table(byTopic)}}

export interface MessageTypeBySchemaName {
${table(bySchema)}}

${interfaces.join("\n\n")}
`;
}

function foxgloveDeclarations(): string {
  const PRIMITIVES: Record<string, string> = {
    string: "string",
    boolean: "boolean",
    bytes: "Uint8Array",
  };
  function fieldText({ name, type, array, optional, description }: FoxgloveMessageField): string {
    const element =
      type.type === "primitive"
        ? (PRIMITIVES[type.name] ?? "number")
        : (type.type === "enum" ? type.enum : type.schema).name;
    return `  /** ${description.replaceAll("*/", "")} */\n  ${name}${optional ? "?" : ""}: ${element}${array ? "[]" : ""};\n`;
  }
  const enums = Object.values(foxgloveEnumSchemas).map(
    ({ name, values }) =>
      `export declare enum ${name} { ${values.map((it) => `${it.name} = ${it.value}`).join(", ")} }`,
  );
  const messages = Object.values(foxgloveMessageSchemas).map(
    ({ name, fields }) =>
      `/** @schema foxglove.${name} */\nexport interface ${name} {\n${fields.map(fieldText).join("")}}`,
  );
  return [...enums, ...messages, "export type Time = Timestamp;"].join("\n");
}
