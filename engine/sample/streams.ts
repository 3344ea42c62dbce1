import type { McapWriter } from "@mcap/core";

import { fromSeconds, NANOS_PER_SECOND } from "../time";
import type { RosType } from "./ros-type";

/** 2025-06-02 09:30:00 UTC. All other times here are seconds since then. */
export const START_SECONDS = 1_748_856_600;

export interface Stream {
  readonly topic: string;
  readonly type: RosType;
  /** Messages a second, or the time of each message. */
  readonly schedule: number | readonly number[];
  /** Called in order of time. The bytes are copied before the next call. */
  payload(time: number): Uint8Array;
}

export function stream(
  topic: string,
  type: RosType,
  schedule: Stream["schedule"],
  message: (time: number) => object,
): Stream {
  return { topic, type, schedule, payload: (time) => type.serialize(message(time)) };
}

export function stampAt(time: number): { sec: number; nanosec: number } {
  return { sec: START_SECONDS + Math.floor(time), nanosec: Math.round((time % 1) * 1e9) };
}

export function headerAt(time: number, frame: string): object {
  return { stamp: stampAt(time), frame_id: frame };
}

/** Writes a whole ROS 2 recording, in order of time. */
export async function recordStreams(
  writer: McapWriter,
  streams: readonly Stream[],
  seconds: number,
): Promise<void> {
  await writer.start({ profile: "ros2", library: "sightline" });
  const channels = await registerChannels(writer, streams);
  const start = BigInt(START_SECONDS) * NANOS_PER_SECOND;
  for (let second = 0; second < seconds; second++) {
    const due = channels.flatMap((channel) =>
      timesIn(second, channel.stream).map((time) => ({ channel, time })),
    );
    for (const { channel, time } of due.sort((a, b) => a.time - b.time)) {
      const logTime = start + fromSeconds(time);
      await writer.addMessage({
        channelId: channel.id,
        sequence: channel.sent++,
        logTime,
        publishTime: logTime,
        data: channel.stream.payload(time),
      });
    }
  }
  await writer.end();
}

async function registerChannels(writer: McapWriter, streams: readonly Stream[]) {
  const schemaIds = new Map<string, number>();
  const channels = [];
  for (const stream of streams) {
    const { name, schema } = stream.type;
    const data = new TextEncoder().encode(schema);
    const schemaId =
      schemaIds.get(name) ?? (await writer.registerSchema({ name, encoding: "ros2msg", data }));
    schemaIds.set(name, schemaId);
    const channel = { topic: stream.topic, schemaId, messageEncoding: "cdr" };
    const id = await writer.registerChannel({ ...channel, metadata: new Map() });
    channels.push({ stream, id, sent: 0 });
  }
  return channels;
}

function timesIn(second: number, { schedule }: Stream): number[] {
  return typeof schedule === "number"
    ? Array.from({ length: schedule }, (_, index) => second + index / schedule)
    : schedule.filter((time) => Math.floor(time) === second);
}
