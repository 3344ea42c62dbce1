import { create } from "zustand";

import type { Problem } from "../../engine/problem";

/** Per owner, so that a runaway one cannot bury the rest. */
const MOST_PROBLEMS = 100;

/** Problems by owner. An owner clears its own when their cause has gone. */
export const useProblems = create<{ byOwner: ReadonlyMap<string, readonly Problem[]> }>(() => ({
  byOwner: new Map(),
}));

export function setProblems(owner: string, problems: readonly Problem[]): void {
  const byOwner = new Map(useProblems.getState().byOwner);
  if (problems.length > 0) byOwner.set(owner, problems);
  else if (!byOwner.delete(owner)) return;
  useProblems.setState({ byOwner });
}

export function addProblem(owner: string, problem: Problem): void {
  const known = useProblems.getState().byOwner.get(owner) ?? [];
  if (known.length >= MOST_PROBLEMS || known.some(({ message }) => message === problem.message))
    return;
  setProblems(owner, [...known, problem]);
}

/** Errors first. Owners that met the same problem give one entry. */
export function listProblems(byOwner: ReadonlyMap<string, readonly Problem[]>): Problem[] {
  const all = [...byOwner.values()].flat();
  const distinct = [...new Map(all.map((problem) => [problem.message, problem])).values()];
  return distinct.sort((a, b) => a.severity.localeCompare(b.severity));
}
