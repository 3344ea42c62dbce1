import { readdirSync, readFileSync } from "node:fs";

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    // The process has ended, or this is not Linux.
    return "";
  }
}

function processTree(pid: number): number[] {
  const threads = readOrEmpty(`/proc/${pid}/stat`) ? readdirSync(`/proc/${pid}/task`) : [];
  const children = threads.flatMap((thread) =>
    readOrEmpty(`/proc/${pid}/task/${thread}/children`).split(" "),
  );
  return [pid, ...children.filter(Boolean).flatMap((child) => processTree(Number(child)))];
}

/** The PSS of a process and all below it, in MB. Linux only; 0 elsewhere. */
export function treeMegabytes(pid: number): number {
  const kibibytes = processTree(pid).map((each) =>
    Number(/^Pss:\s+(\d+)/m.exec(readOrEmpty(`/proc/${each}/smaps_rollup`))?.[1] ?? 0),
  );
  return (kibibytes.reduce((sum, each) => sum + each, 0) * 1024) / 1e6;
}
