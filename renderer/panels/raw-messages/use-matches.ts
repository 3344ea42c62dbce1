import { useEffect, useMemo, useState } from "react";

import type { PanelExtensionContext } from "../../../extensions-sdk/api";
import { EMPTY_MAP } from "../../ui/empty-map";
import { History, makeQuery, needsEveryMessage, type Query } from "../../ui/path-history";
import { useRenderState } from "../../ui/react-panel";
import { useRerender } from "../../ui/use-rerender";
import type { RawMessagesConfig } from "./config";

/** What the panel's path gives at the playhead, and what that is to be compared with. */
export function useMatches(context: PanelExtensionContext, config: RawMessagesConfig) {
  const { topicPath, convertTo, diffEnabled, diffMethod, diffTopicPath } = config;
  const [histories] = useState(() => [new History(), new History()] as const);
  const rerender = useRerender();
  const {
    topics,
    topicTypes = EMPTY_MAP,
    variables = EMPTY_MAP,
    source,
  } = useRenderState(context, ["topics", "topicTypes", "variables", "source"], {
    fields: ["currentFrame", "didSeek"],
    onRender({ currentFrame, didSeek }) {
      for (const history of histories) {
        if (didSeek) history.clear();
        if (currentFrame) history.add(currentFrame);
      }
      rerender();
    },
  });

  const otherPath = diffEnabled && diffMethod === "custom" ? diffTopicPath : "";
  const [query, otherQuery] = useMemo(
    () =>
      [
        makeQuery(topicPath, topicTypes, variables, Boolean(convertTo)),
        makeQuery(otherPath, topicTypes, variables, false),
      ] as const,
    [topicPath, otherPath, topicTypes, variables, convertTo],
  );
  useEffect(() => {
    context.subscribe([...subscriptionFor(query, convertTo), ...subscriptionFor(otherQuery)]);
  }, [context, query, otherQuery, convertTo]);

  const [match, previous] = histories[0].matches(query);
  const [other] = histories[1].matches(otherQuery);
  const before = diffEnabled ? (otherPath ? other : previous) : undefined;
  return { topics, topicTypes, variables, source, query, match, before };
}

function subscriptionFor(query: Query, convertTo?: string) {
  const { topic } = query;
  return topic ? [{ topic, convertTo, keepLast: needsEveryMessage(query) ? undefined : 2 }] : [];
}
