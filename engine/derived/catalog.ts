import { CONVERSION_ENCODING, valueTypeSchema } from "../codecs/cbor";
import type { Problem } from "../problem";
import type { Channel } from "../source/source";
import type {
  AliasDerivation,
  Derivation,
  FieldChain,
  SchemaDerivation,
  TopicDerivation,
} from "./derivation";

export interface TopicRequest {
  readonly topic: string;
  readonly convertTo?: string;
}

/** How one derived channel is made. Without a `key`, its input passes through unchanged. */
export interface Stage {
  readonly output: Channel;
  readonly inputs: readonly Channel[];
  readonly key?: string;
  readonly reads?: readonly FieldChain[];
}

/** Clear of any id that a source gives. */
const FIRST_DERIVED_ID = 2 ** 30;

/** Every channel that can be subscribed to: the source's own, and those derived from them. */
export class Catalog {
  /** An unchanged stage keeps its channel id, so changed data shows as a changed set of ids. */
  readonly #idsBySignature = new Map<string, number>();
  readonly #byId = new Map<number, Channel>();
  #byTopic = new Map<string, Channel[]>();
  /** Each comes after the stages that feed it. */
  #stages: Stage[] = [];
  #problems: Problem[] = [];

  /** Gives the reasons why any derivations were left out. */
  update(sourceChannels: readonly Channel[], derivations: readonly Derivation[]): Problem[] {
    this.#problems = [];
    this.#byTopic = new Map();
    this.#stages = [];
    for (const channel of sourceChannels) this.#addChannel(channel);
    this.#addTopics(derivations.filter((each) => each.kind !== "schema"));
    for (const each of derivations) if (each.kind === "schema") this.#addConversions(each);
    return this.#problems;
  }

  /** Also knows channels that an update has removed, since their messages may still be queued. */
  channel(id: number): Channel | undefined {
    return this.#byId.get(id);
  }

  /** The channel that a conversion is made from. */
  originalOf(id: number): number | undefined {
    const stage = this.#stages.find(({ output }) => output.id === id && isConversion(output));
    return stage?.inputs[0]?.id;
  }

  /** All channels but the conversions, which are other views of a topic and not more of it. */
  topicChannels(): Channel[] {
    return [...this.#byTopic.values()].flat().filter((channel) => !isConversion(channel));
  }

  conversionsOf(topic: string): string[] {
    const conversions = this.#byTopic.get(topic)?.filter(isConversion) ?? [];
    return [...new Set(conversions.map(({ schema }) => schema!.name))];
  }

  resolve({ topic, convertTo }: TopicRequest): Channel[] {
    return (this.#byTopic.get(topic) ?? []).filter((channel) =>
      convertTo === undefined ? !isConversion(channel) : channel.schema?.name === convertTo,
    );
  }

  /** The stages that make these channels, in running order, and the source channels they need. */
  plan(wanted: ReadonlySet<number>): { stages: Stage[]; sourceIds: Set<number> } {
    const needed = new Set(wanted);
    const stages: Stage[] = [];
    for (const stage of this.#stages.toReversed()) {
      if (!needed.has(stage.output.id)) continue;
      stages.unshift(stage);
      for (const { id } of stage.inputs) needed.add(id);
    }
    return { stages, sourceIds: new Set([...needed].filter((id) => id < FIRST_DERIVED_ID)) };
  }

  #addTopics(derivations: readonly (AliasDerivation | TopicDerivation)[]): void {
    const waiting = new Map<string, AliasDerivation | TopicDerivation>();
    for (const derivation of derivations) {
      if (this.#byTopic.has(derivation.topic) || waiting.has(derivation.topic)) {
        this.#refuse(derivation, "a topic of that name exists already");
      } else waiting.set(derivation.topic, derivation);
    }
    for (let before = Infinity; waiting.size < before;) {
      before = waiting.size;
      for (const derivation of waiting.values()) {
        const inputs = derivation.kind === "alias" ? [derivation.input] : derivation.inputs;
        if (inputs.some((topic) => waiting.has(topic))) continue;
        waiting.delete(derivation.topic);
        const channels = [...new Set(inputs)].flatMap((topic) => this.resolve({ topic }));
        this.#addTopic(derivation, channels);
      }
    }
    for (const each of waiting.values()) this.#refuse(each, "its inputs form a cycle");
  }

  #addTopic(derivation: AliasDerivation | TopicDerivation, inputs: Channel[]): void {
    const { topic } = derivation;
    if (derivation.kind === "alias") {
      for (const input of inputs) this.#addStage({ ...input, topic }, [input]);
    } else if (inputs.length > 0) {
      const schema = valueTypeSchema(derivation.schemaName, derivation.type);
      this.#addStage({ topic, encoding: "cbor", schema, messageCount: 0 }, inputs, derivation);
    }
  }

  #addConversions({ key, from, to }: SchemaDerivation): void {
    const schema = valueTypeSchema(to);
    const convertible = this.topicChannels().filter(
      (channel) =>
        channel.schema?.name === from &&
        this.resolve({ topic: channel.topic, convertTo: to }).length === 0,
    );
    for (const input of convertible) {
      this.#addStage({ ...input, encoding: CONVERSION_ENCODING, schema }, [input], { key });
    }
  }

  #addStage(
    channel: Omit<Channel, "id">,
    inputs: readonly Channel[],
    { key, reads }: Pick<Stage, "key" | "reads"> = {},
  ): void {
    const signature = JSON.stringify([key, channel.topic, inputs.map(({ id }) => id)]);
    const id = this.#idsBySignature.get(signature) ?? FIRST_DERIVED_ID + this.#idsBySignature.size;
    this.#idsBySignature.set(signature, id);
    const output = { ...channel, id };
    this.#stages.push({ output, inputs, key, reads });
    this.#addChannel(output);
  }

  #addChannel(channel: Channel): void {
    this.#byId.set(channel.id, channel);
    this.#byTopic.set(channel.topic, [...(this.#byTopic.get(channel.topic) ?? []), channel]);
  }

  #refuse({ owner, topic }: AliasDerivation | TopicDerivation, reason: string): void {
    this.#problems.push({ severity: "error", message: `${owner} cannot add ${topic}: ${reason}` });
  }
}

function isConversion(channel: Channel): boolean {
  return channel.encoding === CONVERSION_ENCODING;
}
