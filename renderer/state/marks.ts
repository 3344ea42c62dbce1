import { create } from "zustand";

import { MOST_HITS, type ListedHit } from "../../engine/session/hit-topic";
import type { RuleProgress } from "../../engine/session/rule-scan";
import { compareNanos, type Nanos } from "../../engine/time";
import { addProblem, setProblems } from "./problems";

export interface Bookmark {
  readonly id: string;
  readonly time: Nanos;
  readonly note: string;
}

export interface TimelineMark {
  readonly time: Nanos;
  readonly label: string;
  readonly kind: "hit" | "bookmark";
}

interface MarksState {
  readonly scan?: Pick<RuleProgress, "state" | "fraction">;
  readonly hits: readonly ListedHit[];
  readonly bookmarks: readonly Bookmark[];
  /** Both of the above, in time order. */
  readonly marks: readonly TimelineMark[];
}

export const RULES_OWNER = "rules";

export const useMarks = create<MarksState>(() => ({ hits: [], bookmarks: [], marks: [] }));

export function setMarks(change: Partial<Pick<MarksState, "hits" | "bookmarks">>): void {
  const { hits, bookmarks } = { ...useMarks.getState(), ...change };
  const marks = [
    ...hits.map(({ time, title }) => ({ time, label: title, kind: "hit" as const })),
    ...bookmarks.map(({ time, note }) => ({ time, label: note, kind: "bookmark" as const })),
  ].sort((a, b) => compareNanos(a.time, b.time));
  useMarks.setState({ hits, bookmarks, marks });
}

export function addScanProgress({ state, fraction, isFirst, hits, problems }: RuleProgress): void {
  if (isFirst) clearScan();
  if (hits.length > 0) setMarks({ hits: [...useMarks.getState().hits, ...hits].slice(-MOST_HITS) });
  useMarks.setState({ scan: { state, fraction } });
  for (const problem of problems) addProblem(RULES_OWNER, problem);
}

export function clearScan(): void {
  setProblems(RULES_OWNER, []);
  useMarks.setState({ scan: undefined });
  if (useMarks.getState().hits.length > 0) setMarks({ hits: [] });
}
