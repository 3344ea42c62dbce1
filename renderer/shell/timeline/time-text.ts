import {
  formatSeconds,
  fromSeconds,
  NANOS_PER_SECOND,
  toSeconds,
  type Nanos,
} from "../../../engine/time";
import type { Settings } from "../../state/settings";
import { formatDateTime, formatDuration } from "../../ui/format";

export function formatTime(time: Nanos, start: Nanos, format: Settings["timeFormat"]): string {
  if (format === "seconds") return formatSeconds(time);
  return format === "clock"
    ? formatDateTime(toSeconds(time))
    : formatDuration(toSeconds(time - start));
}

/** Reads any of the formats. A plain number is a timestamp if it can be one, and else elapsed. */
export function parseTime(text: string, start: Nanos): Nanos | undefined {
  const [, whole, fraction = ""] = /^(\d+(?::\d+){0,2})(?:[.,](\d*))?$/.exec(text.trim()) ?? [];
  if (whole === undefined) {
    const milliseconds = /^\d{4}-/.test(text.trim()) ? Date.parse(text) : NaN;
    return Number.isNaN(milliseconds) ? undefined : BigInt(milliseconds) * fromSeconds(0.001);
  }
  const seconds = whole.split(":").reduce((sum, part) => sum * 60n + BigInt(part), 0n);
  const nanos = seconds * NANOS_PER_SECOND + BigInt(fraction.padEnd(9, "0").slice(0, 9));
  const isTimestamp = !whole.includes(":") && nanos >= start;
  return isTimestamp ? nanos : start + nanos;
}
