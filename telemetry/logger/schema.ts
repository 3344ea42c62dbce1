import { hashText, unorderedMapOrder } from "./libstdcxx";
import { BASIC_TYPES, isArray, typeText, type LoggedType } from "./types";

const CUSTOM_TYPE_ID = BASIC_TYPES.length;
const GOLDEN_RATIO = 0x9e3779b9n;
const SECTION_BREAK = "=".repeat(59);

/** A channel's schema, which is fixed by its first snapshot. */
export interface ChannelSchema {
  readonly name: string;
  readonly hash: bigint;
  /** In DataTamer's format, version 4. */
  readonly text: string;
}

interface NamedType {
  readonly name: string;
  readonly type: LoggedType;
}

/** The text of each custom type's members, by its name. A type follows those that it contains. */
export type Definitions = ReadonlyMap<string, string>;

const lineOf = ({ name, type }: NamedType) => `${typeText(type)} ${name}\n`;
const elementOf = (type: LoggedType) => (isArray(type) ? type.element : type);

/** With the custom types within `type`. Throws where one's name is taken by a different type. */
export function withDefinitions(known: Definitions, type: LoggedType): Definitions {
  const custom = elementOf(type);
  if (typeof custom === "string") return known;
  const members = Object.entries(custom.members).map(([name, type]) => ({ name, type }));
  const inner = members.reduce((all, member) => withDefinitions(all, member.type), known);
  const text = members.map(lineOf).join("");
  if (!inner.has(custom.name)) return new Map(inner).set(custom.name, text);
  if (inner.get(custom.name) === text) return inner;
  throw new Error(`two different types are named ${custom.name}`);
}

export function describeChannel(
  name: string,
  fields: readonly NamedType[],
  definitions: Definitions,
): ChannelSchema {
  const hash = fields.flatMap(hashedFacts).reduce(mix, hashText(name));
  const text = [
    `### version: 4\n### hash: ${hash}\n### channel_name: ${name}\n\n`,
    ...fields.map(lineOf),
    ...unorderedMapOrder([...definitions.keys()]).map(
      (type) => `${SECTION_BREAK}\nMSG: ${type}\n${definitions.get(type)!}`,
    ),
  ].join("");
  return { name, hash, text };
}

function hashedFacts({ name, type }: NamedType): bigint[] {
  const element = elementOf(type);
  const identity =
    typeof element === "string"
      ? [BASIC_TYPES.indexOf(element)]
      : [CUSTOM_TYPE_ID, hashText(element.name)];
  const shape = isArray(type) ? [1, type.length ?? 0] : [0, 0];
  return [hashText(name), ...identity, ...shape].map(BigInt);
}

const mix = (hash: bigint, value: bigint) =>
  hash ^ BigInt.asUintN(64, value + GOLDEN_RATIO + (hash << 6n) + (hash >> 2n));
