import { ChannelCodecs } from "../../codecs/registry";
import { decodeBytes } from "../../codecs/codec";
import {
  joinSections,
  parseEntries,
  primitiveOf,
  resolveName,
  shortName,
  splitSections,
  type RosVersion,
} from "../../codecs/ros/msg-text";
import type { Channel, Schema } from "../../source/source";
import { encodeText, textOf } from "../../util/bytes";
import { bundledLibraries, type Library } from "./bundled";

/** An empty message has no bytes in ROS 1; in CDR, a header and one byte with its padding. */
const LARGEST_EMPTY_MESSAGE = { 1: 0, 2: 8 };
const SERVICE_DIVIDER = /^\s*---\s*$/m;

/** Fills in what ROS definitions leave out, from each other and from the bundled ones. */
export class RosSchemas {
  readonly #version: RosVersion;
  readonly #encoding: string;
  readonly #recorded = new Map<string, string>();

  constructor(version: RosVersion, channels: readonly Channel[]) {
    this.#version = version;
    this.#encoding = `ros${version}msg`;
    for (const schema of new Set(channels.map((channel) => channel.schema))) {
      if (schema?.encoding !== this.#encoding) continue;
      for (const [name, text] of sectionsOf(schema))
        if (text.trim()) this.#recorded.set(name, text);
    }
  }

  /** Gives the channel's own schema where that is whole, or cannot be helped. */
  async complete(
    channel: Channel,
    sample: () => Promise<Uint8Array | undefined>,
  ): Promise<Schema | undefined> {
    const { schema } = channel;
    if (!schema) return undefined;
    const isBlank = schema.data.length === 0 || textOf(schema.data).trim() === "";
    if (!isBlank && schema.encoding !== this.#encoding) return schema;
    if (isBlank && schema.encoding === this.#encoding) {
      // Either the type has no fields, or the recorder did not know them.
      if (((await sample())?.length ?? 0) <= LARGEST_EMPTY_MESSAGE[this.#version]) return schema;
    }
    const own = isBlank ? new Map<string, string>() : sectionsOf(schema);
    const isService = SERVICE_DIVIDER.test(textOf(schema.data));
    if (!isService && this.#assemble(schema.name, own)) return schema;

    const known = new Map([...this.#recorded, ...own]);
    const fromRecording = this.#assemble(schema.name, known);
    if (fromRecording) return this.#schemaOf(schema.name, fromRecording);
    const candidates = await this.#withBundled(schema.name, known);
    // Some types differ between distributions; a message tells which one wrote it.
    const message = candidates.length > 1 ? await sample() : undefined;
    const fitting =
      message && candidates.find((each) => fits({ ...channel, schema: each }, message));
    return fitting ?? candidates[0] ?? (isBlank ? { ...schema, encoding: "" } : schema);
  }

  /** Gives a bundled definition where that fits the message and the channel's own does not. */
  async correct(channel: Channel, message: Uint8Array | undefined): Promise<Schema | undefined> {
    const { schema } = channel;
    if (!schema || !message || fits(channel, message)) return schema;
    const candidates = await this.#withBundled(schema.name, new Map());
    return candidates.find((each) => fits({ ...channel, schema: each }, message)) ?? schema;
  }

  /** One schema for each version of the type among the distributions. */
  async #withBundled(name: string, known: Library): Promise<Schema[]> {
    const texts = (await bundledLibraries(this.#version)).flatMap(
      (bundled) => this.#assemble(name, new Map([...bundled, ...known])) ?? [],
    );
    return [...new Set(texts)].map((text) => this.#schemaOf(name, text));
  }

  /** The text of a type with all that it uses; nothing where any is missing or cannot be read. */
  #assemble(name: string, library: Library): string | undefined {
    const used = new Map([[shortName(name), ""]]);
    try {
      for (const type of used.keys()) {
        const text = library.get(type);
        if (text === undefined) return undefined;
        used.set(type, text);
        for (const entry of parseEntries(text)) {
          if (primitiveOf(entry.type, this.#version)) continue;
          const dependency = resolveName(entry.type, type, library);
          if (!used.has(dependency)) used.set(dependency, "");
        }
      }
    } catch {
      return undefined;
    }
    const [own, ...others] = used;
    // Readers that have no built-in times need their definitions too.
    const times = ["builtin_interfaces/Time", "builtin_interfaces/Duration"]
      .filter((time) => [...used.values()].some((text) => text.includes(time)))
      .map((time) => [time, "int32 sec\nuint32 nanosec"] as const);
    return joinSections(own![1], [...others, ...(this.#version === 2 ? times : [])]);
  }

  #schemaOf(name: string, text: string): Schema {
    return { name, encoding: this.#encoding, data: encodeText(text) };
  }
}

/** For a service's events, rosbag2 records the service's definition, from which theirs follows. */
function sectionsOf({ name, data }: Schema): Map<string, string> {
  const sections = splitSections(name, new TextDecoder().decode(data));
  const event = shortName(name);
  const [request = "", response] = sections.get(event)!.split(SERVICE_DIVIDER);
  if (response === undefined || !event.endsWith("_Event")) return sections;
  const service = event.slice(0, -"_Event".length);
  const fields = [
    "service_msgs/ServiceEventInfo info",
    `${service}_Request[<=1] request`,
    `${service}_Response[<=1] response`,
  ];
  return sections
    .set(event, fields.join("\n"))
    .set(`${service}_Request`, request)
    .set(`${service}_Response`, response);
}

function fits(channel: Channel, message: Uint8Array): boolean {
  const problems: unknown[] = [];
  const codec = new ChannelCodecs((problem) => problems.push(problem)).get(channel);
  try {
    return (
      codec !== undefined && decodeBytes(codec, message) !== undefined && problems.length === 0
    );
  } catch {
    return false;
  }
}
