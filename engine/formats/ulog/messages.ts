import { allocateBatch, type MessageBatch } from "../../source/batch";
import type { Nanos } from "../../time";
import { decodeText, encodeText, viewOf } from "../../util/bytes";
import { formatLog, LOG_LEVEL } from "../log-schema";
import { convertMessage, type MessageLayout } from "./layout";

/** A 16-bit length, then a letter for the kind. */
export const HEADER_BYTES = 3;
export const LOG_CHANNEL_ID = 0;
const [DATA, LOG, TAGGED_LOG] = encodeText("DLC");
const { FATAL, ERROR, WARNING, INFO, DEBUG, UNKNOWN } = LOG_LEVEL;
/** By the digit of the kernel's levels, which PX4 uses. */
const LEVELS = [FATAL, FATAL, FATAL, ERROR, WARNING, INFO, INFO, DEBUG];

export interface Subscription {
  readonly channelId: number;
  readonly layout: MessageLayout;
}

/** What a stretch of the file needs to be read. It is replaced, never changed, as a scan goes on. */
export interface Context {
  readonly subscriptions: ReadonlyMap<number, Subscription>;
  /** For a format without a timestamp: the time of the message before the stretch. */
  readonly time: Nanos;
}

export function isTimed(kind: number): boolean {
  return kind === DATA || kind === LOG || kind === TAGGED_LOG;
}

/** Identifies the data message or text line with that body; nothing where it cannot be read. */
export function identify(
  view: DataView,
  start: number,
  end: number,
  subscriptions: Context["subscriptions"],
  previousTime: Nanos,
): { channelId: number; time: Nanos; layout?: MessageLayout } | undefined {
  const timeAt = (at: number) => BigInt.asIntN(64, view.getBigUint64(at, true) * 1000n);
  if (view.getUint8(start - 1) !== DATA) {
    const textAt = textStart(view, start);
    return textAt > end ? undefined : { channelId: LOG_CHANNEL_ID, time: timeAt(textAt - 8) };
  }
  const subscription = end - start < 2 ? undefined : subscriptions.get(view.getUint16(start, true));
  if (!subscription || end - start - 2 < subscription.layout.leastSize) return undefined;
  const { channelId, layout } = subscription;
  const time =
    layout.timestampAt === undefined ? previousTime : timeAt(start + 2 + layout.timestampAt);
  return { channelId, time, layout };
}

/** After the level, the tag if there is one, and the time. */
function textStart(view: DataView, start: number): number {
  return start + 1 + (view.getUint8(start - 1) === TAGGED_LOG ? 2 : 0) + 8;
}

export function unpackStretch(bytes: Uint8Array, context: Context): MessageBatch {
  const view = viewOf(bytes);
  const rows: {
    channelId: number;
    time: Nanos;
    start: number;
    from: MessageLayout | Uint8Array;
  }[] = [];
  let size = 0;
  let previousTime = context.time;
  for (let end = 0; end < bytes.length;) {
    const start = end + HEADER_BYTES;
    end = start + view.getUint16(end, true);
    if (!isTimed(bytes[start - 1]!)) continue;
    const message = identify(view, start, end, context.subscriptions, previousTime);
    if (!message) continue;
    const { channelId, time, layout } = message;
    const from = layout ?? logLine(view, start, end, time);
    rows.push({ channelId, time, start, from });
    size += from instanceof Uint8Array ? from.length : from.mostConvertedSize;
    if (time > previousTime) previousTime = time;
  }

  const batch = allocateBatch(rows.length, size);
  let at = 0;
  rows.forEach(({ channelId, time, start, from }, row) => {
    batch.channelIds[row] = channelId;
    batch.logTimes[row] = batch.publishTimes[row] = time;
    batch.offsets[row] = at;
    if (from instanceof Uint8Array) {
      batch.bytes.set(from, at);
      at += from.length;
    } else at = convertMessage(from, bytes, start + 2, batch.bytes, at);
    batch.sizes[row] = at - batch.offsets[row];
  });
  return batch;
}

function logLine(view: DataView, start: number, end: number, time: Nanos): Uint8Array {
  const level = LEVELS[view.getUint8(start) & 0x0f] ?? UNKNOWN;
  const message = decodeText(view, textStart(view, start), end);
  const name = /^\[([\w./-]+)\]/.exec(message)?.[1];
  return encodeText(formatLog(time, { level, message, name }));
}
