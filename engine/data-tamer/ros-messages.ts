// The messages of `data_tamer_msgs`, and the channels that they carry.
import { decodeBytes } from "../codecs/codec";
import { createCodec } from "../codecs/registry";
import type { Channel, Schema } from "../source/source";
import type { Nanos } from "../time";
import { encodeText, fromBase64, viewOf } from "../util/bytes";
import { getField, isList } from "../util/values";

type Typed = Pick<Channel, "encoding" | "schema">;

export const DATA_TAMER = "data_tamer";
/** On an unpacked channel: the name that its writer gave it. */
export const CHANNEL_NAME_KEY = "data_tamer_channel";

export const hasRosType = ({ schema }: Typed, type: string) =>
  schema?.name.replace(/(?:\/|::)msg(?:\/|::)/, "/") === type;
export const carriesSchemas = (channel: Typed) => hasRosType(channel, "data_tamer_msgs/Schemas");
export const carriesSnapshots = (channel: Typed) => hasRosType(channel, "data_tamer_msgs/Snapshot");

export interface Announced {
  readonly hash: bigint;
  readonly name: string;
  readonly schema: Schema;
}

export interface RosSnapshot {
  readonly hash: bigint;
  readonly time: Nanos;
  readonly mask: Uint8Array;
  readonly payload: Uint8Array;
}

export const schemaOf = (name: string, hash: bigint, text: string): Schema => ({
  name: `${name}::${hash}`,
  encoding: DATA_TAMER,
  data: encodeText(text),
});

/** Throws where the channel cannot be decoded; the reader throws where a message is malformed. */
export function schemasReader({ encoding, schema }: Typed): (data: Uint8Array) => Announced[] {
  const codec = createCodec(encoding, schema);
  return (data) => {
    const list = getField(decodeBytes(codec, data), "schemas");
    if (!isList(list)) throw new Error("it has no list of schemas");
    return Array.from(list, (each) => {
      const [hash, name] = [integerIn(each, "hash"), String(getField(each, "channel_name"))];
      return { hash, name, schema: schemaOf(name, hash, String(getField(each, "schema_text"))) };
    });
  };
}

/** As `schemasReader`. What it reads may share the message's memory. */
export function snapshotReader({ encoding, schema }: Typed): (data: Uint8Array) => RosSnapshot {
  const codec = createCodec(encoding, schema);
  return (data) => {
    const message = decodeBytes(codec, data);
    return {
      hash: integerIn(message, "schema_hash"),
      time: integerIn(message, "timestamp_nsec"),
      mask: bytesIn(message, "active_mask"),
      payload: bytesIn(message, "payload"),
    };
  };
}

/** As DataTamer stores a snapshot in MCAP: the mask and the payload, each after its length. */
export function frameSnapshot({ mask, payload }: RosSnapshot): Uint8Array {
  const framed = new Uint8Array(4 + mask.length + 4 + payload.length);
  const view = viewOf(framed);
  view.setUint32(0, mask.length, true);
  framed.set(mask, 4);
  view.setUint32(4 + mask.length, payload.length, true);
  framed.set(payload, 4 + mask.length + 4);
  return framed;
}

/** One of the channels that a topic of snapshots carries. */
export function unpackedChannel(snapshotTopic: string, { name, schema }: Announced) {
  return {
    topic: `${snapshotTopic}/${name.replace(/^\//, "")}`,
    encoding: DATA_TAMER,
    schema,
    metadata: new Map([[CHANNEL_NAME_KEY, name]]),
  };
}

/** A clip or a converted file holds the unpacked channels beside the topic that they came from. */
export const isUnpackedAmong = (
  channels: readonly Pick<Channel, "topic" | "metadata">[],
  snapshotTopic: string,
) =>
  channels.some(
    (it) => it.metadata?.has(CHANNEL_NAME_KEY) && it.topic.startsWith(`${snapshotTopic}/`),
  );

const namespaceOf = (topic: string) => topic.slice(0, topic.lastIndexOf("/") + 1);

/** The topics of schemas beside a topic of snapshots or, where it has none, all of them. */
export function schemaTopicsFor<Each extends { readonly topic: string }>(
  snapshotTopic: string,
  schemaTopics: readonly Each[],
): readonly Each[] {
  const beside = schemaTopics.filter((it) => namespaceOf(it.topic) === namespaceOf(snapshotTopic));
  return beside.length > 0 ? beside : schemaTopics;
}

function integerIn(message: unknown, name: string): bigint {
  const value = getField(message, name);
  if (typeof value === "bigint" || typeof value === "number" || typeof value === "string")
    return BigInt(value);
  throw new Error(`it has no ${name}`);
}

function bytesIn(message: unknown, name: string): Uint8Array {
  const value = getField(message, name);
  if (value instanceof Uint8Array) return value;
  if (typeof value === "string") return fromBase64(value);
  if (isList(value)) return Uint8Array.from(value, Number);
  throw new Error(`it has no ${name}`);
}
