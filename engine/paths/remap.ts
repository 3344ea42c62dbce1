import type { Variables } from "./bind";
import { quoteTopic, topicOfPath } from "./parse";
import { checkPath, type TopicTypes } from "./suggest";

const QUOTED = /^"(?:\\.|[^"\\])*"/;

/** The same path into another topic. */
export function withTopic(path: string, topic: string): string {
  const text = path.trim();
  const written = QUOTED.exec(text)?.[0] ?? topicOfPath(text) ?? "";
  return quoteTopic(topic) + text.slice(written.length);
}

/** The other topics that have a path's fields. */
export function topicsFitting(path: string, topics: TopicTypes, variables: Variables): string[] {
  return [...topics.keys()].filter((topic) => {
    const type = checkPath(withTopic(path, topic), topics, variables);
    return topic !== topicOfPath(path) && typeof type !== "string" && type.kind !== "unknown";
  });
}
