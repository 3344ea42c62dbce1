import { SNAPSHOT_FORMATS, type SnapshotFormat } from "../../engine/data-tamer/transcode";

/** For callers without a compiler, who should hear of it before their first snapshot. */
export function checkFormat(format: SnapshotFormat): SnapshotFormat {
  if (SNAPSHOT_FORMATS.includes(format)) return format;
  throw new Error(`The format is one of ${SNAPSHOT_FORMATS.join(", ")}, not ${format}`);
}
