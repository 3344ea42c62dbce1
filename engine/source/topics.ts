import type { Channel } from "./source";

export interface TopicSummary {
  readonly name: string;
  readonly schemaName: string;
  readonly messageCount: number;
}

/** One entry for each topic, by name. Channels that share a topic go by the first one's schema. */
export function summarizeTopics(channels: readonly Channel[]): TopicSummary[] {
  const topics = new Map<string, TopicSummary>();
  for (const { topic, schema, messageCount } of channels) {
    const known = topics.get(topic);
    topics.set(topic, {
      name: topic,
      schemaName: known?.schemaName ?? schema?.name ?? "",
      messageCount: (known?.messageCount ?? 0) + messageCount,
    });
  }
  return [...topics.values()].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}
