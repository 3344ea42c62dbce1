import { extractorFor, type MessageReader } from "../codecs/codec";
import type { ChannelCodecs } from "../codecs/registry";
import { bindPath, isQuantity, type Variables } from "../paths/bind";
import { chainSteps, type Emit } from "../paths/evaluate";
import { SERIES_FUNCTIONS, toNumber } from "../paths/functions";
import type { MessagePath, Step } from "../paths/path";
import type { MessageBatch } from "../source/batch";
import type { Channel } from "../source/source";
import type { Nanos } from "../time";
import { viewOf } from "../util/bytes";

export type OnSample = (time: number, value: number) => void;

/** A path, bound to each channel of its topic that it fits. */
export type Bindings = readonly { readonly channel: Channel; readonly steps: readonly Step[] }[];

/** Throws, in words for the user, where the path fits no channel. */
export function bindSeries(
  path: MessagePath,
  channels: readonly Channel[],
  codecs: ChannelCodecs,
  variables: Variables,
): Bindings {
  let failure: unknown = new Error(`There is no topic ${path.topic}`);
  const bindings = channels.flatMap((channel) => {
    try {
      const codec = codecs.get(channel);
      if (!codec) throw new Error(`${path.topic} cannot be decoded; see Problems`);
      const { steps, type } = bindPath(path, codec.type, variables);
      if (type.kind === "array")
        throw new Error("This is an array; choose elements with [0] or [:]");
      if (!isQuantity(type)) throw new Error("This is a message; choose one of its fields");
      return [{ channel, steps }];
    } catch (error) {
      failure = error;
      return [];
    }
  });
  if (bindings.length === 0) throw failure;
  return bindings;
}

/** Turns batches into samples with the channels' extractors. */
export class Sampler {
  readonly #codecs: ChannelCodecs;
  readonly #origin: Nanos;
  readonly #readers = new Map<number, { channel: Channel; extract: MessageReader<void> }>();
  /** The current message's time, in seconds from the origin. */
  #time = 0;

  constructor(bindings: Bindings, codecs: ChannelCodecs, origin: Nanos, onSample: OnSample) {
    this.#codecs = codecs;
    this.#origin = origin;
    const emit: Emit = (value) => {
      const number = toNumber(value);
      if (number !== undefined) onSample(this.#time, number);
    };
    for (const { channel, steps } of bindings) {
      const extract = extractorFor(codecs.get(channel)!, ...this.#withHistory(steps, emit));
      this.#readers.set(channel.id, { channel, extract });
    }
  }

  add({ count, channelIds, logTimes, offsets, sizes, bytes }: MessageBatch): void {
    const view = viewOf(bytes);
    // Subtracting the halves of each time spares a bigint for every message.
    const halves = new Int32Array(logTimes.buffer, logTimes.byteOffset, count * 2);
    const originHigh = Number(this.#origin >> 32n);
    const originLow = Number(this.#origin & 0xffffffffn);
    let reader = this.#readers.get(channelIds[0]!);
    for (let row = 0; row < count; row++) {
      if (reader?.channel.id !== channelIds[row]) reader = this.#readers.get(channelIds[row]!);
      if (!reader) continue;
      const high = halves[row * 2 + 1]! - originHigh;
      this.#time = (high * 2 ** 32 + ((halves[row * 2]! >>> 0) - originLow)) / 1e9;
      try {
        reader.extract(view, offsets[row]!, offsets[row]! + sizes[row]!);
      } catch (error) {
        this.#codecs.reportBadMessage(reader.channel, error);
      }
    }
  }

  /** Splits off the first function of successive samples, and all after it, into the emitter. */
  #withHistory(steps: readonly Step[], emit: Emit): [readonly Step[], Emit] {
    const functions = steps.map(
      (step) => step.kind === "function" && SERIES_FUNCTIONS.get(step.name),
    );
    const index = functions.findIndex(Boolean);
    const apply = functions[index];
    if (!apply) return [steps, emit];

    const onward = chainSteps(...this.#withHistory(steps.slice(index + 1), emit));
    let previous: { time: number; value: number } | undefined;
    return [
      steps.slice(0, index),
      (raw) => {
        const value = toNumber(raw) ?? NaN;
        if (previous) onward(apply(value - previous.value, this.#time - previous.time));
        previous = { time: this.#time, value };
      },
    ];
  }
}
