import { LruCache } from "../../util/lru-cache";
import { Machine, OutOfSteps } from "./machine";
import { PatternParser } from "./parse";

export interface Match {
  readonly kind: "match";
  /** The whole match, then each group; null for one that took no part. */
  readonly groups: readonly (string | null)[];
  readonly names: ReadonlyMap<string, number>;
}

type Search = (text: string) => Match | null;

/** Would take as long again on the next message, so it ends its rule. */
export class RunawayPattern extends Error {}

const CACHED_PATTERNS = 256;
const cache = new LruCache<string, Search>(CACHED_PATTERNS, () => 1);

/** Python's `re.search`. Throws where the pattern is malformed. */
export function compilePattern(source: string): Search {
  const known = cache.get(source);
  if (known) return known;
  const parser = new PatternParser(source);
  const machine = new Machine(parser.parse(), parser.groupCount);
  const search: Search = (text) => {
    try {
      const groups = machine.search(text);
      return groups ? { kind: "match", groups, names: parser.names } : null;
    } catch (error) {
      if (error instanceof OutOfSteps) {
        throw new RunawayPattern(`the pattern ${source} backtracks too much`, { cause: error });
      }
      if (!(error instanceof RangeError)) throw error;
      throw new Error(`a group of the pattern ${source} repeats too often`, { cause: error });
    }
  };
  cache.set(source, search);
  return search;
}
