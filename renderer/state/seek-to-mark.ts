import { useMarks } from "./marks";
import { player, usePlayback } from "./source";

/** Goes to the next or the previous of these moments; by default, of all hits and bookmarks. */
export function seekToMark(
  direction: 1 | -1,
  marks: readonly { time: bigint }[] = useMarks.getState().marks,
): void {
  const now = usePlayback.getState().state?.time ?? 0n;
  const mark =
    direction > 0 ? marks.find(({ time }) => time > now) : marks.findLast(({ time }) => time < now);
  if (mark) player()?.seek(mark.time);
}
