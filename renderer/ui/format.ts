const integers = new Intl.NumberFormat("en-US");

export function formatCount(count: number): string {
  return integers.format(count);
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** At most that many significant digits, without trailing zeros. Whole numbers stay whole. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value) || Number.isSafeInteger(value)) return String(value);
  const wholeDigits = Math.floor(Math.log10(Math.abs(value))) + 1;
  return String(Number(value.toPrecision(Math.min(17, Math.max(digits, wholeDigits)))));
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatNumber(bytes / 1000 ** power, 3)} ${["B", "kB", "MB", "GB", "TB"][power]!}`;
}

/** `1:02.345`, with hours where there are any. */
export function formatDuration(seconds: number): string {
  if (seconds < 0) return `-${formatDuration(-seconds)}`;
  const milliseconds = Math.floor(seconds * 1000 + 1e-6);
  const pad = (value: number, width: number) => String(value).padStart(width, "0");
  const minutes = Math.floor(milliseconds / 60_000);
  const rest = `${pad(Math.floor(milliseconds / 1000) % 60, 2)}.${pad(milliseconds % 1000, 3)}`;
  return minutes < 60
    ? `${minutes}:${rest}`
    : `${Math.floor(minutes / 60)}:${pad(minutes % 60, 2)}:${rest}`;
}

/** Local date and time to the millisecond, from seconds since the epoch. */
export function formatDateTime(seconds: number): string {
  const date = new Date(Math.floor(seconds * 1000 + 1e-3));
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().replace("T", " ").slice(0, -1);
}
