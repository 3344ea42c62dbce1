import { messageOf, type ReportProblem } from "../problem";
import type { Channel, Schema } from "../source/source";
import { cborCodec, CONVERSION_ENCODING, conversionCodec } from "./cbor";
import type { Codec, CreateCodec } from "./codec";
import { dataTamerCodec } from "./data-tamer";
import { flatbufferCodec } from "./flatbuffer";
import { jsonCodec } from "./json";
import { NUMBERS_ENCODING, numbersCodec } from "./numbers";
import { protobufCodec } from "./protobuf";
import { cdrCodec, ros1Codec } from "./ros";

/** By message encoding. */
const CODECS = new Map<string, CreateCodec>([
  ["cbor", cborCodec],
  ["cdr", cdrCodec],
  ["data_tamer", dataTamerCodec],
  ["flatbuffer", flatbufferCodec],
  ["json", jsonCodec],
  ["protobuf", protobufCodec],
  ["ros1", ros1Codec],
  [CONVERSION_ENCODING, conversionCodec],
  [NUMBERS_ENCODING, numbersCodec],
]);

/** Throws where the encoding or the schema cannot be used. */
export function createCodec(
  encoding: string,
  schema: Schema | undefined,
  warn: (message: string) => void = () => undefined,
): Codec {
  const create = CODECS.get(encoding);
  if (!create) throw new Error(`the message encoding "${encoding}" is not supported`);
  return create(schema, warn);
}

/** The codecs of a source's channels, each made when first needed. */
export class ChannelCodecs {
  readonly #report: ReportProblem;
  readonly #byChannel = new Map<number, Codec | undefined>();
  readonly #bySchema = new WeakMap<Schema, Map<string, Codec>>();
  readonly #withBadMessages = new Set<number>();

  constructor(report: ReportProblem) {
    this.#report = report;
  }

  /** Where the channel cannot be decoded, reports why and gives `undefined`. */
  get(channel: Channel): Codec | undefined {
    if (!this.#byChannel.has(channel.id)) {
      this.#byChannel.set(channel.id, undefined);
      try {
        this.#byChannel.set(channel.id, this.#shared(channel));
      } catch (error) {
        const message = `${channel.topic} cannot be decoded: ${messageOf(error)}`;
        this.#report({ severity: "error", message });
      }
    }
    return this.#byChannel.get(channel.id);
  }

  /** Only a channel's first bad message is reported. */
  reportBadMessage(channel: Channel, error: unknown): void {
    if (this.#withBadMessages.has(channel.id)) return;
    this.#withBadMessages.add(channel.id);
    const message = `${channel.topic} has malformed messages, which are skipped: ${messageOf(error)}`;
    this.#report({ severity: "warning", message });
  }

  /** Channels with one schema share a codec, so that its compiled code is optimised once. */
  #shared({ encoding, schema }: Channel): Codec {
    const warn = (message: string) => this.#report({ severity: "warning", message });
    if (!schema) return createCodec(encoding, schema, warn);
    const byEncoding = this.#bySchema.get(schema) ?? new Map<string, Codec>();
    const codec = byEncoding.get(encoding) ?? createCodec(encoding, schema, warn);
    this.#bySchema.set(schema, byEncoding.set(encoding, codec));
    return codec;
  }
}
