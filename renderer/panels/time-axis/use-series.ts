import { useEffect, useMemo, useRef, useState } from "react";

import type {
  Series,
  SeriesQuery,
  SeriesStatus,
  SightlinePanelApi,
} from "../../../extensions-sdk/api";

export interface Entry {
  readonly series: Series;
  readonly status?: SeriesStatus;
}
export type Entries = readonly (Entry | undefined)[];

/** Many series that grow together are drawn once. */
const GATHER_MS = 10;
/** Drawing takes the processor from the loading itself. */
const LOADING_REDRAW_MS = 600;

/** Keeps these series open. The result is a new array whenever any of them has changed. */
export function useSeries(
  api: SightlinePanelApi,
  queries: readonly (SeriesQuery | undefined)[],
): Entries {
  const [open] = useState(() => new Map<string, Entry>());
  const [known, setKnown] = useState<ReadonlyMap<string, Entry>>(new Map());
  const [gathering] = useState(() => new Set<number>());
  const json = JSON.stringify(queries.map((query) => (query ? JSON.stringify(query) : "")));
  const keys = useMemo(() => JSON.parse(json) as string[], [json]);

  useEffect(() => {
    for (const [key, { series }] of open) {
      if (keys.includes(key)) continue;
      series.close();
      open.delete(key);
    }
    for (const key of keys) {
      if (!key || open.has(key)) continue;
      const series = api.openSeries(JSON.parse(key) as SeriesQuery, (status) => {
        open.set(key, { series, status });
        const delay = status.state === "loading" ? LOADING_REDRAW_MS : GATHER_MS;
        if (gathering.has(delay)) return;
        gathering.add(delay);
        setTimeout(() => {
          gathering.delete(delay);
          setKnown(new Map(open));
        }, delay);
      });
      open.set(key, { series });
    }
    setKnown(new Map(open));
  }, [api, open, gathering, keys]);
  return useMemo(() => keys.map((key) => known.get(key)), [keys, known]);
}

export const isLoading = (entries: Entries) =>
  entries.some((entry) => entry && (entry.status?.state ?? "loading") === "loading");

type Ask<Answer> = (series: Series, index: number) => Promise<Answer> | undefined;

/**
 * Asks each series, again whenever `entries` or `ask` is another. One round is in flight at a time,
 * and the next is for whatever is wanted by then; meanwhile the last answers stand.
 */
export function useAnswers<Answer>(entries: Entries, ask: Ask<Answer>) {
  const [last, setLast] = useState<{
    entries: Entries;
    ask: Ask<Answer>;
    answers: (Answer | undefined)[];
  }>();
  const rounds = useRef<{ isBusy?: boolean; next?: () => Promise<void> }>({});

  useEffect(() => {
    const state = rounds.current;
    state.next = async () => {
      const asking = entries.map(async (entry, index) => entry && (await ask(entry.series, index)));
      setLast({ entries, ask, answers: await Promise.all(asking) });
    };
    if (state.isBusy) return;
    state.isBusy = true;
    void (async () => {
      for (let round; (round = state.next);) {
        state.next = undefined;
        await round();
      }
      state.isBusy = false;
    })();
  }, [entries, ask]);

  const answers = useMemo(
    () =>
      entries.map((entry, index) =>
        entry && last?.entries[index]?.series === entry.series ? last.answers[index] : undefined,
      ),
    [entries, last],
  );
  return { answers, isCurrent: last?.entries === entries && last.ask === ask };
}

/** Each series' sample at a time. */
export function useSamples(
  entries: Entries,
  time: number | undefined,
  pick: "nearest" | "previous",
) {
  const ask = useMemo(
    () => (series: Series) => (time === undefined ? undefined : series.sample(time, pick)),
    [time, pick],
  );
  return useAnswers(entries, ask).answers;
}
