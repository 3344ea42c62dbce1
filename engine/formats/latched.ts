import { batchOf, messagesOf, type MessageBatch, type RawMessage } from "../source/batch";
import type { Channel, Source } from "../source/source";
import type { Nanos } from "../time";

/** Some nodes send `/tf_static` over and over, with a new stamp each time. */
const MOST_STATIC_TRANSFORMS = 1000;
const TRANSIENT_LOCAL = /\bdurability: *(?:1|transient_local)\b/;

export const isStaticTf = ({ topic }: Channel) => /(?:^|\/)tf_static$/.test(topic);

/** Whether a message stays valid until the next. `/rosout` is latched too, but holds events. */
export function isLatched(channel: Channel): boolean {
  const { topic, metadata } = channel;
  if (isStaticTf(channel) || topic.endsWith("/robot_description")) return true;
  const isMarked =
    metadata?.get("latching") === "1" ||
    TRANSIENT_LOCAL.test(metadata?.get("offered_qos_profiles") ?? "");
  return isMarked && !topic.endsWith("/rosout");
}

/** What a subscriber that joins at `time` would be sent, stamped with that time. */
export async function latchedMessages(
  source: Pick<Source, "read" | "latest">,
  channels: readonly Channel[],
  time: Nanos,
): Promise<MessageBatch> {
  const idsOf = (some: readonly Channel[]) => new Set(some.map(({ id }) => id));
  const end = time - 1n;
  const single = channels.filter((each) => isLatched(each) && !isStaticTf(each));
  const messages: RawMessage[] = [...messagesOf(await source.latest(idsOf(single), end))];

  // Each publisher of static transforms latches its own, and ROS 2 records them on one channel.
  const transforms: RawMessage[] = [];
  for await (const batch of source.read({ channelIds: idsOf(channels.filter(isStaticTf)), end })) {
    for (const each of messagesOf(batch)) transforms.push({ ...each, data: each.data.slice() });
    // The first ones are from the publishers that sent only once.
    transforms.splice(MOST_STATIC_TRANSFORMS / 2, transforms.length - MOST_STATIC_TRANSFORMS);
  }
  return batchOf([...messages, ...transforms].map((each) => ({ ...each, logTime: time })));
}
