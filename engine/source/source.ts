import type { Asset } from "../../extensions-sdk/api";
import type { Nanos } from "../time";
import type { MessageBatch } from "./batch";

export interface Schema {
  readonly name: string;
  /** As in the MCAP registry: `ros2msg`, `protobuf`… Empty where only the name is known. */
  readonly encoding: string;
  readonly data: Uint8Array;
}

/** One stream of messages with one schema. Several channels can share a topic. */
export interface Channel {
  readonly id: number;
  readonly topic: string;
  /** As in the MCAP registry: `cdr`, `ros1`, `protobuf`, `json`… */
  readonly encoding: string;
  readonly schema?: Schema;
  readonly metadata?: ReadonlyMap<string, string>;
  readonly messageCount: number;
}

/** From this id on, channels can be added to these. */
export const firstFreeId = (channels: readonly Channel[]) =>
  channels.reduce((next, { id }) => Math.max(next, id + 1), 0);

/** Both ends are included. */
export interface TimeSpan {
  readonly start: Nanos;
  readonly end: Nanos;
}

/** Named text values that a file holds beside its messages. */
export interface Metadata {
  readonly name: string;
  readonly values: ReadonlyMap<string, string>;
}

/** A file within the recording. */
export interface Attachment {
  readonly id: number;
  /** As recorded, so it can hold `/` and `..`: never use it as a path. */
  readonly name: string;
  readonly mediaType: string;
  readonly size: number;
  readonly logTime: Nanos;
  readonly createTime: Nanos;
}

/** A second recording, shown beside the first. */
export interface Comparison {
  readonly name: string;
  readonly prefix: string;
  /** How much later than the first recording it starts on the timeline. */
  readonly offset: Nanos;
  /** What has been added to its log times. Stamps inside its messages are as recorded. */
  readonly shift: Nanos;
}

/** Plain data, so that it can be posted to another thread. */
export interface SourceInfo {
  readonly name: string;
  /** `ros1`, `ros2`, `ulog`… */
  readonly profile?: string;
  readonly channels: readonly Channel[];
  /** From the first message to the last; absent where there is none. */
  readonly span?: TimeSpan;
  /** Where nearly all messages are. Set only where a few stray times stretch `span`. */
  readonly denseSpan?: TimeSpan;
  readonly comparison?: Comparison;
  readonly metadata?: readonly Metadata[];
  readonly attachments?: readonly Attachment[];
  /** The vehicle's parameters at the start of a ULog. */
  readonly parameters?: ReadonlyMap<string, number>;
}

export interface MessageQuery extends Partial<TimeSpan> {
  readonly channelIds: ReadonlySet<number>;
  /** Set for one long pass, which should not push out of a cache what playback is using. */
  readonly bulk?: boolean;
  /** With `bulk`: the reader is done with a batch, or has retained it, when it asks for the next. */
  readonly borrows?: boolean;
}

/** Serialized messages by time. Batches may be shared with a cache: never write to one. */
export interface Source {
  readonly info: SourceInfo;
  /** Non-empty batches in log-time order; equal times keep the order in which they were written. */
  read(query: MessageQuery): AsyncGenerator<MessageBatch, void>;
  /** The last message at or before `time` of each channel, in log-time order. */
  latest(channelIds: ReadonlySet<number>, time: Nanos): Promise<MessageBatch>;
  /** Present where `info.attachments` can be. */
  readAttachment?(id: number): Promise<Uint8Array>;
  /** Present where a live server serves `package://` and `file://`. Rejects with its reason. */
  fetchAsset?(uri: string): Promise<Asset>;
  close(): Promise<void>;
}
