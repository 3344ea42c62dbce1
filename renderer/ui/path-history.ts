import { bindPath, type Variables } from "../../engine/paths/bind";
import { chainSteps, evaluatePath } from "../../engine/paths/evaluate";
import { parsePath } from "../../engine/paths/parse";
import type { Step } from "../../engine/paths/path";
import type { TopicTypes } from "../../engine/paths/suggest";
import { messageOf } from "../../engine/problem";
import { UNKNOWN } from "../../engine/value-type";
import type { RenderState, Time, ValueType } from "../../extensions-sdk/api";

type Events = NonNullable<RenderState["currentFrame"]>;

export interface Match {
  readonly receiveTime: Time;
  readonly schemaName: string;
  readonly values: readonly unknown[];
}

export type Query =
  | {
      readonly topic: string;
      readonly steps: readonly Step[];
      readonly type: ValueType;
      readonly fault?: undefined;
    }
  | { readonly topic?: string; readonly fault: string };

export function makeQuery(
  text: string,
  types: TopicTypes,
  variables: Variables,
  isConverted: boolean,
): Query {
  let topic;
  try {
    const path = parsePath(text);
    topic = path.topic;
    const root = types.get(topic);
    if (!root) return { topic, fault: `There is no topic ${topic} that can be decoded` };
    const bound = bindPath(path, isConverted ? UNKNOWN : root, variables);
    // Refuses the functions that only a plot can apply.
    chainSteps(bound.steps, () => undefined);
    return { topic, ...bound };
  } catch (error) {
    return { topic, fault: messageOf(error) };
  }
}

/** A filter may have to look at many messages to find one that matches. */
export const needsEveryMessage = (query: Query) =>
  query.fault === undefined && query.steps.some(({ kind }) => kind === "filter");

/** The latest messages of one topic, and the latest two in which a path has found something. */
export class History {
  #query: Query = { fault: "" };
  #events: Events = [];
  #matches: readonly Match[] = [];

  /** Newest first. */
  matches(query: Query): readonly Match[] {
    if (query !== this.#query) {
      const events = this.#events;
      this.#query = query;
      this.clear();
      this.add(events);
    }
    return this.#matches;
  }

  add(all: Events): void {
    const query = this.#query;
    const events = all.filter(({ topic }) => topic === query.topic);
    this.#events = [...this.#events, ...events].slice(-2);
    if (query.fault !== undefined) return;
    const found: Match[] = [];
    for (const { message, receiveTime, schemaName } of events.toReversed()) {
      const values = evaluatePath(query.steps, message);
      if (values.length > 0 && found.push({ receiveTime, schemaName, values }) === 2) break;
    }
    this.#matches = [...found, ...this.#matches].slice(0, 2);
  }

  clear(): void {
    this.#events = [];
    this.#matches = [];
  }
}
