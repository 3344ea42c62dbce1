import { DATA_TAMER } from "../engine/data-tamer/ros-messages";
import { transcoderFor, type Transcoder } from "../engine/data-tamer/transcode";
import { messageOf, type ReportProblem } from "../engine/problem";
import { batchOf, messagesOf, type MessageBatch } from "../engine/source/batch";
import type { Channel, Source } from "../engine/source/source";
import type { BadMessages } from "./bad-messages";

/** The source with its DataTamer channels as Protobuf, which other viewers can read. */
export function withProtobufSnapshots(
  source: Source,
  bad: BadMessages,
  report: ReportProblem,
): Source {
  const converted = new Map<number, Transcoder & { topic: string }>();
  const channels = source.info.channels.map((channel) => {
    const transcoder = channel.encoding === DATA_TAMER && wholeTranscoder(channel, report);
    if (!transcoder) return channel;
    converted.set(channel.id, { ...transcoder, topic: channel.topic });
    return { ...channel, encoding: transcoder.encoding, schema: transcoder.schema };
  });
  if (converted.size === 0) return source;

  const convert = (batch: MessageBatch) =>
    batchOf(
      [...messagesOf(batch)].flatMap((message) => {
        const channel = converted.get(message.channelId);
        try {
          return channel ? { ...message, data: channel.transcode(message.data) } : message;
        } catch (error) {
          bad.add(channel!.topic, error);
          return [];
        }
      }),
    );
  return {
    ...source,
    info: {
      ...source.info,
      channels,
      profile: source.info.profile === DATA_TAMER ? undefined : source.info.profile,
    },
    async *read(query) {
      for await (const batch of source.read(query)) {
        const result = convert(batch);
        if (result.count > 0) yield result;
      }
    },
    latest: async (ids, time) => convert(await source.latest(ids, time)),
  };
}

/** None where converting would lose some of the channel. */
function wholeTranscoder(
  { topic, schema }: Channel,
  report: ReportProblem,
): Transcoder | undefined {
  try {
    return transcoderFor(schema, "protobuf", (loss) => {
      throw new Error(loss);
    });
  } catch (error) {
    const message = `${topic} is copied as it is, not as Protobuf: ${messageOf(error)}`;
    report({ severity: "warning", message });
    return undefined;
  }
}
