import * as z from "zod";

import { describeIssue } from "../../engine/rpc/guard";
import type { SourceSummary } from "../../engine/session/api";
import { compareNanos, type Nanos } from "../../engine/time";
import { stringifyMessage } from "../../engine/util/json";
import type { SourceRequest } from "../engine/protocol";
import { main } from "../main-process";
import { setMarks, useMarks, type Bookmark } from "./marks";
import { saveDocument } from "./saving";

const savedSchema = z.object({
  bookmarks: z.array(
    z.object({
      id: z.string(),
      time: z
        .string()
        .regex(/^-?\d+$/)
        .transform(BigInt),
      note: z.string(),
    }),
  ),
});

/** Unset until the open source's bookmarks have been read, so that none is ever saved over. */
let saved: { readonly document: `bookmarks/${string}`; readonly recording: string } | undefined;
let loads = 0;

/** A recording is known by what is in it, so that its bookmarks survive a move or a new name. */
async function fingerprintOf(
  { span, topics }: SourceSummary,
  request: SourceRequest,
): Promise<string> {
  const counts = topics
    .filter(({ isDerived }) => !isDerived)
    .map(({ name, messageCount }) => [name, messageCount]);
  const facts = request.kind === "live" ? request.address : [span?.start, span?.end, counts];
  const hash = await crypto.subtle.digest(
    "SHA-256",
    new TextEncoder().encode(stringifyMessage(facts)),
  );
  return [...new Uint8Array(hash, 0, 16)]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("");
}

/** Shows the bookmarks of a source that has just been opened. */
export async function followBookmarks(
  summary: SourceSummary | undefined,
  request: SourceRequest | undefined,
): Promise<void> {
  // A comparison is always opened onto the recording that was open, whose bookmarks stay.
  if (summary?.comparison) return;
  const load = ++loads;
  saved = undefined;
  setMarks({ bookmarks: [] });
  if (!summary || !request) return;
  const document = `bookmarks/${await fingerprintOf(summary, request)}` as const;
  const parsed = savedSchema.safeParse((await main.readDocument(document)) ?? { bookmarks: [] });
  if (load !== loads) return;
  if (!parsed.success)
    throw new Error(
      `${document}.json is damaged, and is kept as it is: ${describeIssue(parsed.error)}`,
    );
  saved = { document, recording: summary.name };
  setMarks(parsed.data);
}

function change(edit: (bookmarks: readonly Bookmark[]) => Bookmark[]): void {
  if (!saved)
    throw new Error("The bookmarks of this recording could not be read, so none can be saved");
  const bookmarks = edit(useMarks.getState().bookmarks).sort((a, b) =>
    compareNanos(a.time, b.time),
  );
  setMarks({ bookmarks });
  saveDocument(saved.document, {
    recording: saved.recording,
    bookmarks: bookmarks.map((it) => ({ ...it, time: String(it.time) })),
  });
}

export const addBookmark = (time: Nanos, note: string) =>
  change((all) => [...all, { id: crypto.randomUUID(), time, note }]);
export const setNote = (id: string, note: string) =>
  change((all) => all.map((it) => (it.id === id ? { ...it, note } : it)));
export const removeBookmark = (id: string) => change((all) => all.filter((it) => it.id !== id));
