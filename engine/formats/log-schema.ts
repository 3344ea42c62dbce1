import type { Schema } from "../source/source";
import { toTime, type Nanos } from "../time";

export const LOG_LEVEL = { UNKNOWN: 0, DEBUG: 1, INFO: 2, WARNING: 3, ERROR: 4, FATAL: 5 };

/** The definition is filled in, as for any JSON channel that names a Foxglove schema. */
export const LOG_SCHEMA: Schema = { name: "foxglove.Log", encoding: "", data: new Uint8Array() };

export interface LogEntry {
  readonly level: number;
  readonly message: string;
  readonly name?: string;
  readonly file?: string;
  readonly line?: number;
}

/** A `foxglove.Log` as JSON. */
export function formatLog(
  time: Nanos,
  { level, message, name = "", file = "", line = 0 }: LogEntry,
): string {
  return JSON.stringify({ timestamp: toTime(time), level, message, name, file, line });
}
