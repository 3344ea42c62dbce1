/** Something that went wrong without stopping the rest. Equal messages are one problem. */
export interface Problem {
  readonly severity: "error" | "warning";
  /** Names what failed and why. */
  readonly message: string;
  /** What the user can do about it. */
  readonly hint?: string;
}

export type ReportProblem = (problem: Problem) => void;

export function reportingOnce(report: ReportProblem): ReportProblem {
  const seen = new Set<string>();
  return (problem) => {
    if (seen.has(problem.message)) return;
    seen.add(problem.message);
    report(problem);
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `undefined` where it throws, for a failure whose cause is of no use here. */
export function attempt<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
