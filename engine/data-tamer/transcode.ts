import { createCodec } from "../codecs/registry";
import type { Schema } from "../source/source";
import { DATA_TAMER } from "./ros-messages";
import { jsonTranscoder } from "./to-json";
import { protobufTranscoder } from "./to-protobuf";

export const SNAPSHOT_FORMATS = ["data_tamer", "protobuf", "json"] as const;
/** Each is also the encoding of its messages. */
export type SnapshotFormat = (typeof SNAPSHOT_FORMATS)[number];

export interface Transcoder {
  readonly encoding: SnapshotFormat;
  readonly schema: Schema;
  /** Throws where the snapshot does not fit its schema. The result may be the argument. */
  readonly transcode: (snapshot: Uint8Array) => Uint8Array;
}

/** Throws where the schema cannot be used. `warn` hears of fields that are left out. */
export function transcoderFor(
  schema: Schema | undefined,
  encoding: SnapshotFormat,
  warn?: (message: string) => void,
): Transcoder {
  if (schema && encoding === DATA_TAMER) return { encoding, schema, transcode: (same) => same };
  const codec = createCodec(DATA_TAMER, schema, warn);
  const { name } = schema!;
  if (encoding === "json") return { encoding, ...jsonTranscoder(codec, name) };
  return { encoding, ...protobufTranscoder(codec, /::(\d+)$/.exec(name)?.[1] ?? "0") };
}
