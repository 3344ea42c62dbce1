import { useEffect, useMemo, useState } from "react";

import type { PanelExtensionContext } from "../../../extensions-sdk/api";
import type { TopicChoice } from "../../ui/topic-choice";
import { useRerender } from "../../ui/use-rerender";
import { Lines, Selection, type Filter } from "./lines";
import { readLine } from "./read-line";

const MOST_LIVE_LINES = 1_000_000;

/** A topic's whole log, as far as it has loaded, through a filter. */
export function useLines(
  context: PanelExtensionContext,
  { topic, convertTo, schema }: Partial<TopicChoice>,
  isLive: boolean,
  filter: Filter,
) {
  const [{ lines, isLoading }, setLog] = useState({ lines: new Lines(), isLoading: true });
  const rerender = useRerender();
  useEffect(() => {
    if (!topic || !schema) return;
    return context.subscribeMessageRange({
      topic,
      convertTo,
      follow: true,
      async onNewRangeIterator(batches) {
        const fresh = new Lines();
        setLog({ lines: fresh, isLoading: !isLive });
        for await (const batch of batches) {
          for (const { receiveTime, message } of batch)
            fresh.add(receiveTime, readLine(message, schema));
          if (isLive) fresh.keepLast(MOST_LIVE_LINES);
          rerender();
        }
        setLog((now) => (now.lines === fresh ? { lines: fresh, isLoading: false } : now));
      },
    });
  }, [context, topic, convertTo, schema, isLive, rerender]);

  const json = JSON.stringify(filter);
  const selection = useMemo(() => new Selection(lines, JSON.parse(json) as Filter), [lines, json]);
  selection.step();
  useEffect(() => {
    if (selection.isComplete) return;
    const timer = setTimeout(rerender);
    return () => clearTimeout(timer);
  });
  return { selection, isBusy: isLoading || !selection.isComplete };
}
