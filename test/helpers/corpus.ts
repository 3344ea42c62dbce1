import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CORPUS = fileURLToPath(new URL("../../../shared/data", import.meta.url));

/** Tests on the corpus of real files are skipped without it, except in CI, where they fail. */
export const skipCorpus = !existsSync(CORPUS) && process.env.CI !== "true";

export const corpusPath = (...parts) => join(CORPUS, ...parts);

/** `[path, expected]` for each recording under `prefix`; one stand-in when skipping, to be named. */
export function expectedRecordings(prefix = "") {
  if (skipCorpus) return [[`${prefix}*`, {}]];
  const expected = JSON.parse(readFileSync(corpusPath("expected.json"), "utf8"));
  return Object.entries(expected).filter(([path]) => path.startsWith(prefix));
}
