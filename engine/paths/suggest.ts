import type { ValueType } from "../../extensions-sdk/api/value-type";
import { messageOf } from "../problem";
import { matchesWords } from "../util/text";
import { bindPath, type Variables } from "./bind";
import { FUNCTIONS } from "./functions";
import { parsePath, quoteField, quoteTopic, topicOfPath, withTopic } from "./parse";
import { SERIES_FUNCTIONS } from "./series-functions";

export type TopicTypes = ReadonlyMap<string, ValueType>;

export interface TypedPath {
  readonly path: string;
  readonly type: ValueType;
}

/** Some schemas are recursive, or have millions of paths. The rest appear as the user types. */
const MOST_PATHS_LISTED = 2000;
const DEEPEST_LISTED = 8;
const MOST_SUGGESTIONS = 100;

/** The paths below one, in schema order. Where there are too many, the shallowest are kept. */
export function pathsBelow(root: TypedPath): TypedPath[] {
  const children = new Map<TypedPath, TypedPath[]>();
  let level = [root];
  for (let depth = 0, count = 0; depth < DEEPEST_LISTED; depth++) {
    level = level.flatMap((parent) => {
      const below = depth > 0 && count > MOST_PATHS_LISTED ? [] : childrenOf(parent);
      children.set(parent, below);
      count += below.length;
      return below;
    });
  }
  const flatten = (parent: TypedPath): TypedPath[] =>
    (children.get(parent) ?? []).flatMap((child) => [child, ...flatten(child)]);
  return flatten(root);
}

function childrenOf({ path, type }: TypedPath): TypedPath[] {
  if (type.kind === "array") return [{ path: `${path}[:]`, type: type.element }];
  if (type.kind !== "struct") return [];
  return type.fields.map((field) => ({
    path: `${path}.${quoteField(field.name)}`,
    type: field.type,
  }));
}

const listed = new WeakMap<TopicTypes, TypedPath[]>();

function allPaths(topics: TopicTypes): TypedPath[] {
  let paths = listed.get(topics);
  if (!paths) {
    const roots = [...topics].map(([topic, type]) => ({ path: quoteTopic(topic), type }));
    listed.set(topics, (paths = roots.flatMap((root) => [root, ...pathsBelow(root)])));
  }
  return paths;
}

/** Continuations of what has been typed first, then any path that contains its words. */
export function suggestPaths(
  text: string,
  topics: TopicTypes,
  variables: Variables,
  accept: (candidate: TypedPath) => boolean,
): string[] {
  const [, base, partial = ""] = /^(.*)\.@(\w*)$/.exec(text) ?? [];
  if (base !== undefined) {
    const calls = [...FUNCTIONS, ...SERIES_FUNCTIONS]
      .filter(([name]) => name.startsWith(partial))
      .map(([name, { hasArgument }]) => `${base}.@${name}${hasArgument ? "(1)" : ""}`);
    return calls.filter((path) => typeof checkPath(path, topics, variables) !== "string").sort();
  }
  const continuations = [text, text.replace(/[.[][^.[]*$/, "")].flatMap((path) => {
    const type = checkPath(path, topics, variables);
    const below = typeof type === "string" ? [] : pathsBelow({ path, type });
    return below.filter((candidate) => candidate.path.startsWith(text));
  });
  // A name such as `imu/accel` is found whether or not its quotes have been typed.
  const matches = matchesWords(text.replaceAll('"', ""));
  const others = allPaths(topics).filter(({ path }) => matches(path.replaceAll('"', "")));
  const paths = [...continuations, ...others].filter(accept).map(({ path }) => path);
  return [...new Set(paths)].slice(0, MOST_SUGGESTIONS);
}

/** The type of the path's values, or what is wrong with it. */
export function checkPath(
  text: string,
  topics: TopicTypes,
  variables: Variables,
): ValueType | string {
  try {
    const path = parsePath(text);
    const root = topics.get(path.topic);
    return root ? bindPath(path, root, variables).type : `There is no topic ${path.topic}`;
  } catch (error) {
    return messageOf(error);
  }
}

/** The other topics that have a path's fields. */
export function topicsFitting(path: string, topics: TopicTypes, variables: Variables): string[] {
  return [...topics.keys()].filter((topic) => {
    const type = checkPath(withTopic(path, topic), topics, variables);
    return topic !== topicOfPath(path) && typeof type !== "string" && type.kind !== "unknown";
  });
}
