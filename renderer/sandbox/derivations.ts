import type { Derivation } from "../../engine/derived/derivation";
import { getField } from "../../engine/util/values";
import { FLOAT64 } from "../../engine/value-type";
import type { TopicAlias, ValueType } from "../../extensions-sdk/api";
import type { Extension } from "../state/extensions";
import { currentLayout } from "../state/layouts";
import type { ConverterRegistration, Registrations } from "./protocol";

/** What an extension's aliases and converters are to the engine. */
export function derivationsOf(
  { displayName: owner, run }: Extension,
  aliases: readonly TopicAlias[],
  { converters }: Registrations,
  outages: number,
): Derivation[] {
  const { globalVariables } = currentLayout();

  function fromConverter(converter: ConverterRegistration, index: number): Derivation {
    const watched = converter.kind === "topic" ? converter.watchVariables : [];
    const values = watched.map((name) => getField(globalVariables, name));
    // A change of any of these can change the output, which a new key has read again.
    const key = JSON.stringify([index, run, outages, values]);
    if (converter.kind === "schema")
      return { kind: "schema", owner, key, from: converter.from, to: converter.to };
    const { topic, inputs, schemaName, schemaDescription } = converter;
    const type = describedType(schemaDescription);
    return { kind: "topic", owner, key, topic, inputs, schemaName, type };
  }

  function fromAlias({ name, sourceTopicName }: TopicAlias): Derivation {
    return { kind: "alias", owner, topic: name, input: sourceTopicName };
  }

  return [...aliases.map(fromAlias), ...converters.map(fromConverter)];
}

/** The place among the extension's converters of the one that has this key. */
export const converterIndex = (key: string) => (JSON.parse(key) as [number])[0];

/** The type that a topic converter's `outputSchemaDescription` describes. */
function describedType(description: unknown): ValueType {
  if (Array.isArray(description)) return { kind: "array", element: describedType(description[0]) };
  if (typeof description === "object" && description !== null) {
    const fields = Object.entries(description).map(([key, it]) => ({
      name: key,
      type: describedType(it),
    }));
    const isTime = fields.map((field) => field.name).join() === "sec,nsec";
    return { kind: "struct", name: isTime ? "time" : "", fields };
  }
  if (description === "number") return FLOAT64;
  if (description === "byte") return { kind: "number", primitive: "uint8" };
  if (description === "string") return { kind: "string" };
  return { kind: description === "bool" ? "boolean" : "unknown" };
}
