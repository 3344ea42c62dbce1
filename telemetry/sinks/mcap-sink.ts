import { DATA_TAMER, schemaOf } from "../../engine/data-tamer/ros-messages";
import type { SnapshotFormat } from "../../engine/data-tamer/transcode";
import type { ChannelSchema } from "../logger/schema";
import type { Sink, Snapshot } from "../logger/sink";
import { Recorder, type RecorderOptions, type WriteMessage } from "../record/recorder";
import type { Rotatable } from "../rotation/coordinator";
import { checkFormat } from "./format";

export interface McapSinkOptions extends RecorderOptions {
  /** `data_tamer` by default. */
  readonly format?: SnapshotFormat;
}

/** Writes snapshots to MCAP. The caller's thread only copies each into a queue. */
export class McapSink implements Sink, Rotatable {
  readonly #recorder: Recorder;
  readonly #format: SnapshotFormat;
  readonly #writers = new WeakMap<ChannelSchema, WriteMessage>();

  /** Resolves once the file is open. */
  static async open(options: McapSinkOptions): Promise<McapSink> {
    const format = checkFormat(options.format ?? DATA_TAMER);
    return new McapSink(await Recorder.start(options, format === DATA_TAMER ? format : ""), format);
  }

  private constructor(recorder: Recorder, format: SnapshotFormat) {
    this.#recorder = recorder;
    this.#format = format;
  }

  /** Of the file that is being written. */
  get path(): string {
    return this.#recorder.path;
  }

  /** How many snapshots have met a full queue or a failed file. */
  get dropped(): number {
    return this.#recorder.dropped;
  }

  push({ schema, time, data }: Snapshot): boolean {
    return (this.#writers.get(schema) ?? this.#addChannel(schema))(time, data);
  }

  /** Later snapshots go to a new file in that folder. Where it rejects, they go on as before. */
  rotate(directory: string): Promise<string> {
    return this.#recorder.rotate(directory);
  }

  /** Writes all that is queued, and the index. Rejects where the file could not be written. */
  close(): Promise<void> {
    return this.#recorder.close();
  }

  #addChannel(described: ChannelSchema): WriteMessage {
    const { name: topic, hash, text } = described;
    const schema = schemaOf(topic, hash, text);
    const write = this.#recorder.addChannel({
      topic,
      encoding: DATA_TAMER,
      schema,
      format: this.#format,
    });
    this.#writers.set(described, write);
    return write;
  }
}
