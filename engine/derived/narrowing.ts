// Sending whole messages to a sandbox costs far more than most scripts do. Where code reads only
// some numbers of a message, it is sent just those.
import type { StructType, ValueType } from "../../extensions-sdk/api/value-type";
import { valueTypeSchema } from "../codecs/cbor";
import type { Codec, MessageReader } from "../codecs/codec";
import { NUMBERS_ENCODING } from "../codecs/numbers";
import { createCodec } from "../codecs/registry";
import { attempt } from "../problem";
import { allocateBatch, packBatches, type MessageBatch } from "../source/batch";
import type { Channel } from "../source/source";
import { viewOf } from "../util/bytes";
import { FLOAT64 } from "../value-type";
import type { FieldChain } from "./derivation";

/** In these, no field is ever absent. */
const FIXED_ENCODINGS = ["cdr", "ros1"];
/** Each is looked for by itself, so that beyond this a copy is cheaper. */
const MOST_LEAVES = 32;

/** What a transform is given. */
export interface TransformInput {
  readonly channels: readonly Channel[];
  /** Gives a batch of `channels` in a buffer of its own. */
  pack(batch: MessageBatch): MessageBatch;
}

interface Narrowed {
  readonly channel: Channel;
  readonly size: number;
  readonly readers: readonly MessageReader<void>[];
}

export function narrowInput(
  channels: readonly Channel[],
  reads: readonly FieldChain[] | undefined,
): TransformInput {
  const output = { view: viewOf(new Uint8Array()), at: 0 };
  const narrowed = reads && channels.flatMap((channel) => narrow(channel, reads, output) ?? []);
  if (narrowed?.length !== channels.length)
    return { channels, pack: (batch) => packBatches([batch]) };

  const byId = new Map(narrowed.map((each) => [each.channel.id, each]));
  const slotSize = Math.max(...narrowed.map(({ size }) => size));
  return {
    channels: narrowed.map(({ channel }) => channel),
    pack(batch) {
      const packed = allocateBatch(batch.count, batch.count * slotSize);
      packed.logTimes.set(batch.logTimes);
      packed.publishTimes.set(batch.publishTimes);
      packed.channelIds.set(batch.channelIds);
      const view = viewOf(batch.bytes);
      output.view = viewOf(packed.bytes);
      for (let row = 0; row < batch.count; row++) {
        const { size, readers } = byId.get(batch.channelIds[row]!)!;
        const start = batch.offsets[row]!;
        packed.offsets[row] = output.at = row * slotSize;
        try {
          for (const read of readers) read(view, start, start + batch.sizes[row]!);
          packed.sizes[row] = size;
        } catch {
          // The row stays empty, which the transform reports as a malformed message.
        }
      }
      return packed;
    },
  };
}

function narrow(
  channel: Channel,
  reads: readonly FieldChain[],
  output: { view: DataView; at: number },
): Narrowed | undefined {
  const codec = fixedCodecOf(channel);
  if (!codec?.compileExtractor || codec.type.kind !== "struct") return undefined;
  const type = prune(codec.type, reads);
  const leaves = type && leavesOf(type);
  if (!leaves || leaves.length > MOST_LEAVES) return undefined;

  const writeNumber = (value: unknown) =>
    output.view.setFloat64((output.at += 8) - 8, value as number, true);
  const writeFlag = (value: unknown) => output.view.setUint8(output.at++, Number(value));
  const schema = valueTypeSchema(channel.schema?.name ?? "", type);
  return {
    channel: { ...channel, encoding: NUMBERS_ENCODING, schema },
    size: leaves.reduce((sum, { isFlag }) => sum + (isFlag ? 1 : 8), 0),
    readers: leaves.map(({ chain, isFlag }) =>
      codec.compileExtractor!(
        chain.map((name) => ({ kind: "field", name })),
        isFlag ? writeFlag : writeNumber,
      ),
    ),
  };
}

function fixedCodecOf({ encoding, schema }: Channel): Codec | undefined {
  if (!FIXED_ENCODINGS.includes(encoding)) return undefined;
  // The transform reports a failure, when it is given the channel as it is.
  return attempt(() => createCodec(encoding, schema));
}

/** The part of a type that the chains reach; `undefined` unless a double holds all of that. */
function prune(type: ValueType, chains: readonly FieldChain[]): ValueType | undefined {
  if (type.kind === "boolean") return type;
  if (type.kind === "number") return type.primitive.endsWith("int64") ? undefined : FLOAT64;
  return type.kind === "struct" ? pruneStruct(type, chains) : undefined;
}

function pruneStruct(type: StructType, chains: readonly FieldChain[]): StructType | undefined {
  // A method such as `hasOwnProperty` can see every field.
  const needsAll = chains.some(([name]) => name === undefined || name in Object.prototype);
  const fields = [];
  for (const { name, type: whole } of type.fields) {
    const below = needsAll
      ? [[]]
      : chains.filter(([first]) => first === name).map((chain) => chain.slice(1));
    if (below.length === 0) continue;
    const pruned = prune(whole, below);
    if (!pruned) return undefined;
    fields.push({ name, type: pruned });
  }
  return { ...type, fields };
}

function leavesOf(
  type: ValueType,
  chain: FieldChain = [],
): { chain: FieldChain; isFlag: boolean }[] {
  return type.kind === "struct"
    ? type.fields.flatMap(({ name, type: below }) => leavesOf(below, [...chain, name]))
    : [{ chain, isFlag: type.kind === "boolean" }];
}
