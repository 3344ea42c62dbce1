import { useEffect, useMemo, useState } from "react";

import type { PanelExtensionContext, RenderState } from "../../extensions-sdk/api";
import { EMPTY_MAP } from "./empty-map";
import { History, makeQuery, needsEveryMessage, type Match, type Query } from "./path-history";
import { useRenderState } from "./react-panel";
import { useRerender } from "./use-rerender";

type Event = NonNullable<RenderState["currentFrame"]>[number];

export interface PathValues {
  readonly query: Query;
  /** From the latest message in which the path found something. */
  readonly match?: Match;
}

/** Keeps what paths give at the playhead. It is the `perFrame` argument of `useRenderState`. */
export function usePathFeed() {
  const rerender = useRerender();
  const [feed] = useState(() => {
    const histories = new Map<string, History>();
    /** A new path into a topic that is already subscribed to starts from this. */
    const lastEvents = new Map<string, Event>();
    return {
      histories,
      lastEvents,
      fields: ["currentFrame", "didSeek"] as const,
      onRender({ currentFrame = [], didSeek }: RenderState): void {
        if (didSeek) lastEvents.clear();
        for (const event of currentFrame) lastEvents.set(event.topic, event);
        for (const history of histories.values()) {
          if (didSeek) history.clear();
          history.add(currentFrame);
        }
        if (histories.size > 0 && (didSeek || currentFrame.length > 0)) rerender();
      },
    };
  });
  return feed;
}

/** Subscribes to the topics of these paths, and gives their values. */
export function usePathValues(
  context: PanelExtensionContext,
  { histories, lastEvents }: ReturnType<typeof usePathFeed>,
  paths: readonly { readonly path: string; readonly convertTo?: string }[],
  { topicTypes = EMPTY_MAP, variables = EMPTY_MAP }: Pick<RenderState, "topicTypes" | "variables">,
): PathValues[] {
  const json = JSON.stringify(paths);
  const wanted = useMemo(
    () =>
      (JSON.parse(json) as typeof paths).map(({ path, convertTo }, index) => ({
        key: `${index} ${path}`,
        convertTo,
        query: makeQuery(path, topicTypes, variables, Boolean(convertTo)),
      })),
    [json, topicTypes, variables],
  );
  useEffect(() => {
    for (const key of histories.keys())
      if (!wanted.some((each) => each.key === key)) histories.delete(key);
    const keepLast = wanted.some(({ query }) => needsEveryMessage(query)) ? undefined : 1;
    context.subscribe(
      wanted.flatMap(({ query: { topic }, convertTo }) =>
        topic ? { topic, convertTo, keepLast } : [],
      ),
    );
  }, [context, histories, wanted]);

  return wanted.map(({ key, query }) => {
    let history = histories.get(key);
    if (!history) {
      histories.set(key, (history = new History()));
      history.matches(query);
      history.add([...lastEvents.values()]);
    }
    return { query, match: history.matches(query)[0] };
  });
}

/** For a panel that shows one path, and needs nothing else of the render state. */
export function useOnePath(context: PanelExtensionContext, path: string) {
  const feed = usePathFeed();
  const state = useRenderState(context, ["topicTypes", "variables", "source"], feed);
  return { ...state, ...usePathValues(context, feed, [{ path }], state)[0]! };
}
