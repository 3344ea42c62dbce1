import { CONVERSION_ENCODING, decodeCbor, type Conversion } from "../../../engine/codecs/cbor";
import { decodeBytes, type Codec } from "../../../engine/codecs/codec";
import { ChannelCodecs } from "../../../engine/codecs/registry";
import type { ReportProblem } from "../../../engine/problem";
import type { MessageBatch } from "../../../engine/source/batch";
import type { Channel } from "../../../engine/source/source";
import { timesOf } from "../../../engine/time";
import { viewOf } from "../../../engine/util/bytes";
import type { MessageEvent } from "../../../extensions-sdk/api";

interface Decodable {
  readonly channel: Channel;
  readonly codec: Codec;
  readonly schemaName: string;
}

/** Makes message events from batches, where they are used. Bad messages are reported and skipped. */
export class MessageDecoder {
  readonly #codecs: ChannelCodecs;
  readonly #channels = new Map<number, Decodable>();

  constructor(report: ReportProblem) {
    this.#codecs = new ChannelCodecs(report);
  }

  learn(channels: readonly Channel[]): void {
    for (const channel of channels) {
      const codec = this.#codecs.get(channel);
      const schemaName = channel.schema?.name ?? "";
      if (codec) this.#channels.set(channel.id, { channel, codec, schemaName });
    }
  }

  /** Gives a function that decodes one row of the batch. */
  rowsOf(batch: MessageBatch): (row: number) => MessageEvent | undefined {
    const view = viewOf(batch.bytes);
    const [receiveTimeAt, publishTimeAt] = [timesOf(batch.logTimes), timesOf(batch.publishTimes)];
    return (row) => {
      const decodable = this.#channels.get(batch.channelIds[row]!);
      if (!decodable) return undefined;
      const event: MessageEvent = {
        topic: decodable.channel.topic,
        schemaName: decodable.schemaName,
        receiveTime: receiveTimeAt(row),
        publishTime: publishTimeAt(row),
        message: undefined,
        sizeInBytes: batch.sizes[row]!,
      };
      return this.#withMessage(event, decodable, view, batch.offsets[row]!);
    };
  }

  decode(batch: MessageBatch): MessageEvent[] {
    const eventAt = this.rowsOf(batch);
    const events: MessageEvent[] = [];
    for (let row = 0; row < batch.count; row++) {
      const event = eventAt(row);
      if (event) events.push(event);
    }
    return events;
  }

  #withMessage(event: MessageEvent, { channel, codec }: Decodable, view: DataView, start: number) {
    const end = start + event.sizeInBytes;
    try {
      if (channel.encoding === CONVERSION_ENCODING) {
        return this.#withOriginal(event, decodeCbor(view, start, end) as Conversion);
      }
      event.message = codec.decode(view, start, end);
      return event;
    } catch (error) {
      this.#codecs.reportBadMessage(channel, error);
      return undefined;
    }
  }

  #withOriginal(event: MessageEvent, [message, originalId, bytes]: Conversion): MessageEvent {
    const original = this.#channels.get(originalId);
    const originalMessageEvent = original && {
      ...event,
      schemaName: original.schemaName,
      message: decodeBytes(original.codec, bytes),
      sizeInBytes: bytes.length,
    };
    return { ...event, message, originalMessageEvent };
  }
}
