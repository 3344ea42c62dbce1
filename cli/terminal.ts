import { once } from "node:events";

import { reportingOnce, type ReportProblem } from "../engine/problem";

/** Text from a recording must not reach a terminal as control codes, nor break a line. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export const printProblem: ReportProblem = ({ severity, message, hint }) => {
  clearProgress();
  console.error(printable(`sightline: ${severity}: ${message}${hint ? `. ${hint}` : ""}`));
};

/** Prints each problem once, on stderr. */
export function problemPrinter(): ReportProblem {
  return reportingOnce(printProblem);
}

let shownProgress = "";

/** One line on stderr that rewrites itself, on a terminal only. */
export function showProgress(activity: string, fraction: number): void {
  const line = `${activity}… ${Math.floor(fraction * 100)}%`;
  if (!process.stderr.isTTY || line === shownProgress) return;
  shownProgress = line;
  process.stderr.write(`\r\x1b[K${line}`);
}

export function clearProgress(): void {
  if (shownProgress) process.stderr.write("\r\x1b[K");
  shownProgress = "";
}

/** Waits for a slow reader, so that output does not pile up in memory. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

/** Indented rows with aligned columns. Numbers go to the right. */
export function formatTable(rows: readonly (readonly (string | number)[])[]): string {
  const textOf = (cell: string | number) => printable(cell.toLocaleString("en"));
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, textOf(cell).length)));
  }
  const pad = (cell: string | number, at: number) =>
    textOf(cell)[typeof cell === "number" ? "padStart" : "padEnd"](widths[at]!);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}
