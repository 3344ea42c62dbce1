import { earlier, later, type Nanos } from "../time";
import { filterSet } from "../util/sets";
import { mergeBatches, type MessageBatch } from "./batch";
import { interleave } from "./interleave";
import { firstFreeId, type Source, type TimeSpan } from "./source";

const FIRST_CHOICE_OF_PREFIX = "/b";

/** A topic's twin in the second recording. Topics without a leading slash get one. */
export function comparedTopic(prefix: string, topic: string): string {
  return topic.startsWith("/") ? prefix + topic : `${prefix}/${topic}`;
}

/** Both recordings on the first one's clock, with the second one's topics under a prefix. */
export function compareSources(first: Source, second: Source, name: string, offset: Nanos): Source {
  const spanOf = ({ info }: Source) => info.denseSpan ?? info.span;
  const shift = (spanOf(first)?.start ?? 0n) + offset - (spanOf(second)?.start ?? 0n);
  const firstId = firstFreeId(first.info.channels);
  let prefix = FIRST_CHOICE_OF_PREFIX;
  while (first.info.channels.some(({ topic }) => topic.startsWith(`${prefix}/`))) prefix += "b";

  const ownIds = (ids: ReadonlySet<number>) => filterSet(ids, (id) => id < firstId);
  const otherIds = (ids: ReadonlySet<number>) =>
    new Set([...ids].filter((id) => id >= firstId).map((id) => id - firstId));
  const otherTime = (time: Nanos | undefined) => (time === undefined ? time : time - shift);
  const moved = (batch: MessageBatch): MessageBatch => ({
    ...batch,
    channelIds: batch.channelIds.map((id) => id + firstId),
    logTimes: batch.logTimes.map((time) => time + shift),
    publishTimes: batch.publishTimes.map((time) => time + shift),
  });
  function joined(own: TimeSpan | undefined, other: TimeSpan | undefined): TimeSpan | undefined {
    const shifted = other && { start: other.start + shift, end: other.end + shift };
    if (!own || !shifted) return own ?? shifted;
    return { start: earlier(own.start, shifted.start), end: later(own.end, shifted.end) };
  }

  const otherChannels = second.info.channels.map((channel) => ({
    ...channel,
    id: channel.id + firstId,
    topic: comparedTopic(prefix, channel.topic),
  }));
  return {
    ...first,
    info: {
      ...first.info,
      channels: [...first.info.channels, ...otherChannels],
      span: joined(first.info.span, second.info.span),
      denseSpan:
        (first.info.denseSpan ?? second.info.denseSpan) && joined(spanOf(first), spanOf(second)),
      comparison: { name, prefix, offset, shift },
    },
    async *read(query) {
      const { channelIds, start, end } = query;
      async function* others() {
        const shifted = {
          ...query,
          channelIds: otherIds(channelIds),
          start: otherTime(start),
          end: otherTime(end),
        };
        for await (const batch of second.read(shifted)) yield moved(batch);
      }
      yield* interleave(first.read({ ...query, channelIds: ownIds(channelIds) }), others());
    },
    latest: async (ids, time) =>
      mergeBatches([
        await first.latest(ownIds(ids), time),
        moved(await second.latest(otherIds(ids), time - shift)),
      ]),
    async close() {
      await first.close();
      await second.close();
    },
  };
}
