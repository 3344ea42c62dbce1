import { closest, distance } from "fastest-levenshtein";

/** Offsets into a text; `to` is not included. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A mistake in a rule's text. Lines and columns count from 1. */
export interface Diagnostic extends Span {
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export class RuleError extends Error {
  readonly span: Span;

  constructor(message: string, { from, to }: Span) {
    super(message);
    this.span = { from, to };
  }
}

export function diagnosticAt(text: string, { from, to }: Span, message: string): Diagnostic {
  const lines = text.slice(0, from).split("\n");
  return { from, to, line: lines.length, column: lines.at(-1)!.length + 1, message };
}

/** A sentence to append to a message; empty where no name is close. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const byFolded = new Map(Array.from(known, (each) => [each.toLowerCase(), each]));
  if (byFolded.size === 0) return "";
  const folded = name.toLowerCase();
  const best = closest(folded, [...byFolded.keys()]);
  const isClose = distance(folded, best) <= Math.max(2, name.length / 3);
  return isClose ? ` Did you mean ${byFolded.get(best)!}?` : "";
}
