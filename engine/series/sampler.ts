import type { ValueType } from "../../extensions-sdk/api/value-type";
import { extractorFor, type MessageReader } from "../codecs/codec";
import type { ChannelCodecs } from "../codecs/registry";
import { bindPath, isQuantity, type Variables } from "../paths/bind";
import { chainSteps, type Emit } from "../paths/evaluate";
import { toNumber } from "../paths/functions";
import type { MessagePath, Step } from "../paths/path";
import { SERIES_FUNCTIONS } from "../paths/series-functions";
import type { MessageBatch } from "../source/batch";
import type { Channel } from "../source/source";
import { toSeconds, type Nanos } from "../time";
import { viewOf } from "../util/bytes";
import { stampReader, type Clock } from "./stamps";

export type OnSample = (time: number, value: number) => void;

/** A path, bound to each channel of its topic that it fits. */
export type Bindings = readonly {
  readonly channel: Channel;
  readonly steps: readonly Step[];
  readonly type: ValueType;
  readonly clock?: Clock;
}[];

interface Reader {
  readonly channel: Channel;
  readonly extract: MessageReader<void>;
  readonly isDisabled: MessageReader<boolean> | undefined;
  readonly clock: Clock | undefined;
  readonly readStamp: MessageReader<number | undefined> | undefined;
}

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
      return [{ channel, steps, type }];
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
  readonly #readers = new Map<number, Reader>();
  /** The current message's time, in seconds from the origin. */
  #time = 0;
  /** How many messages lacked the time that was asked for, and so went by their log time. */
  unstamped = 0;
  /** How many messages were skipped. */
  malformed = 0;
  /** Hears the time of each message in which the writer had switched the field off. */
  onGap: ((time: number) => void) | undefined;

  constructor(
    bindings: Bindings,
    codecs: ChannelCodecs,
    origin: Nanos,
    onSample: OnSample,
    numberOf: (value: unknown, type: ValueType) => number | undefined = toNumber,
  ) {
    this.#codecs = codecs;
    this.#origin = origin;
    for (const { channel, steps, type, clock } of bindings) {
      const emit: Emit = (value) => {
        const number = numberOf(value, type);
        if (number !== undefined) onSample(this.#time, number);
      };
      const codec = codecs.get(channel)!;
      const extract = extractorFor(codec, ...this.#withHistory(steps, emit));
      const readStamp =
        clock?.kind === "stamped" ? stampReader(clock, codec, origin, () => this.#time) : undefined;
      const [first] = steps;
      const isDisabled =
        first?.kind === "field" ? codec.compileIsDisabled?.(first.name) : undefined;
      this.#readers.set(channel.id, { channel, extract, isDisabled, clock, readStamp });
    }
  }

  add({ count, channelIds, logTimes, publishTimes, offsets, sizes, bytes }: MessageBatch): void {
    const view = viewOf(bytes);
    // Subtracting the halves of each time spares a bigint for every message.
    const halves = new Int32Array(logTimes.buffer, logTimes.byteOffset, count * 2);
    const originHigh = Number(this.#origin >> 32n);
    const originLow = Number(this.#origin & 0xffffffffn);
    const published = (row: number) =>
      publishTimes[row] ? toSeconds(publishTimes[row] - this.#origin) : undefined;
    let reader = this.#readers.get(channelIds[0]!);
    for (let row = 0; row < count; row++) {
      if (reader?.channel.id !== channelIds[row]) reader = this.#readers.get(channelIds[row]!);
      if (!reader) continue;
      const high = halves[row * 2 + 1]! - originHigh;
      this.#time = (high * 2 ** 32 + ((halves[row * 2]! >>> 0) - originLow)) / 1e9;
      const start = offsets[row]!;
      const end = start + sizes[row]!;
      try {
        if (reader.clock) {
          const stamp = reader.readStamp ? reader.readStamp(view, start, end) : published(row);
          if (stamp === undefined) this.unstamped++;
          else this.#time = stamp;
        }
        reader.extract(view, start, end);
        if (reader.isDisabled?.(view, start, end)) this.onGap?.(this.#time);
      } catch (error) {
        this.#codecs.reportBadMessage(reader.channel, error);
        this.malformed++;
      }
    }
  }

  /** Splits off the first function of successive samples, and all after it, into the emitter. */
  #withHistory(steps: readonly Step[], emit: Emit): [readonly Step[], Emit] {
    const functions = steps.map(
      (step) =>
        step.kind === "function" && SERIES_FUNCTIONS.get(step.name)?.start(step.argument ?? NaN),
    );
    const index = functions.findIndex(Boolean);
    const apply = functions[index];
    if (!apply) return [steps, emit];

    const onward = chainSteps(...this.#withHistory(steps.slice(index + 1), emit));
    return [
      steps.slice(0, index),
      (raw) => {
        const result = apply(toNumber(raw) ?? NaN, this.#time);
        if (result !== undefined) onward(result);
      },
    ];
  }
}
