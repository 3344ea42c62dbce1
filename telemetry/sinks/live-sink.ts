import { schemaOf } from "../../engine/data-tamer/ros-messages";
import {
  transcoderFor,
  type SnapshotFormat,
  type Transcoder,
} from "../../engine/data-tamer/transcode";
import type { ChannelSchema } from "../logger/schema";
import type { Sink, Snapshot } from "../logger/sink";
import type { ServerChannel } from "../server/options";
import type { TelemetryServer } from "../server/server";
import { checkFormat } from "./format";

export interface LiveSinkOptions {
  /** `protobuf` by default, which any Foxglove client reads. `data_tamer` costs the least. */
  readonly format?: SnapshotFormat;
}

interface Offer {
  readonly channel: ServerChannel;
  readonly transcoder: Transcoder;
}

/** Offers each channel on a server from its first snapshot, and sends while anyone subscribes. */
export class LiveSink implements Sink {
  readonly #server: TelemetryServer;
  readonly #format: SnapshotFormat;
  readonly #offers = new Map<ChannelSchema, Offer>();
  /** How many snapshots a subscriber has missed by being too slow. It is told so itself. */
  dropped = 0;

  constructor(server: TelemetryServer, { format = "protobuf" }: LiveSinkOptions = {}) {
    this.#server = server;
    this.#format = checkFormat(format);
  }

  push({ schema, time, data }: Snapshot): boolean {
    const { channel, transcoder } = this.#offers.get(schema) ?? this.#offer(schema);
    if (!channel.hasSubscribers || channel.send(time, transcoder.transcode(data))) return true;
    this.dropped++;
    return false;
  }

  /** Withdraws the channels. The server goes on. */
  close(): void {
    for (const { channel } of this.#offers.values()) channel.remove();
    this.#offers.clear();
  }

  #offer(described: ChannelSchema): Offer {
    const { name: topic, hash, text } = described;
    const transcoder = transcoderFor(schemaOf(topic, hash, text), this.#format);
    const { encoding, schema } = transcoder;
    const offer = { channel: this.#server.addChannel({ topic, encoding, schema }), transcoder };
    this.#offers.set(described, offer);
    return offer;
  }
}
