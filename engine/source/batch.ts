import { compareNanos, type Nanos } from "../time";
import { firstIndexWhere } from "../util/search";

/** Serialized messages as columns, one row a message, so that none costs an object. */
export interface MessageBatch {
  readonly count: number;
  readonly logTimes: BigInt64Array;
  readonly publishTimes: BigInt64Array;
  readonly channelIds: Uint32Array;
  readonly sequences: Uint32Array;
  /** Where each payload lies in `bytes`. */
  readonly offsets: Uint32Array;
  readonly sizes: Uint32Array;
  readonly bytes: Uint8Array;
}

export interface RawMessage {
  readonly channelId: number;
  readonly logTime: Nanos;
  readonly publishTime?: Nanos;
  readonly sequence?: number;
  readonly data: Uint8Array;
}

const ROW_BYTES = 2 * 8 + 4 * 4;

/** Zeroed rows over existing payloads, or with room for that many payload bytes, in one buffer. */
export function allocateBatch(count: number, payloads: Uint8Array | number): MessageBatch {
  const buffer = new ArrayBuffer(count * ROW_BYTES + (typeof payloads === "number" ? payloads : 0));
  return {
    count,
    logTimes: new BigInt64Array(buffer, 0, count),
    publishTimes: new BigInt64Array(buffer, 8 * count, count),
    channelIds: new Uint32Array(buffer, 16 * count, count),
    sequences: new Uint32Array(buffer, 20 * count, count),
    offsets: new Uint32Array(buffer, 24 * count, count),
    sizes: new Uint32Array(buffer, 28 * count, count),
    bytes: typeof payloads === "number" ? new Uint8Array(buffer, count * ROW_BYTES) : payloads,
  };
}

export const EMPTY_BATCH = allocateBatch(0, 0);

export function payloadAt(batch: MessageBatch, row: number): Uint8Array {
  const offset = batch.offsets[row]!;
  return batch.bytes.subarray(offset, offset + batch.sizes[row]!);
}

/** The memory that holding the batch keeps alive. */
export function retainedBytes(batch: MessageBatch): number {
  return batch.bytes.buffer.byteLength + batch.count * ROW_BYTES;
}

export function* messagesOf(batch: MessageBatch): Generator<Required<RawMessage>> {
  for (let row = 0; row < batch.count; row++) {
    yield {
      channelId: batch.channelIds[row]!,
      logTime: batch.logTimes[row]!,
      publishTime: batch.publishTimes[row]!,
      sequence: batch.sequences[row]!,
      data: payloadAt(batch, row),
    };
  }
}

export function batchOf(messages: readonly RawMessage[]): MessageBatch {
  const size = messages.reduce((sum, { data }) => sum + slotSize(data.length), 0);
  const batch = allocateBatch(messages.length, size);
  let slot = 0;
  messages.forEach(({ channelId, logTime, publishTime = logTime, sequence = 0, data }, row) => {
    batch.channelIds[row] = channelId;
    batch.logTimes[row] = logTime;
    batch.publishTimes[row] = publishTime;
    batch.sequences[row] = sequence;
    slot = placePayload(batch, row, slot, data);
  });
  return batch;
}

/** Rows `from` up to but not including `to`, without a copy. */
export function sliceBatch(batch: MessageBatch, from: number, to = batch.count): MessageBatch {
  if (from === 0 && to === batch.count) return batch;
  return {
    count: to - from,
    logTimes: batch.logTimes.subarray(from, to),
    publishTimes: batch.publishTimes.subarray(from, to),
    channelIds: batch.channelIds.subarray(from, to),
    sequences: batch.sequences.subarray(from, to),
    offsets: batch.offsets.subarray(from, to),
    sizes: batch.sizes.subarray(from, to),
    bytes: batch.bytes,
  };
}

/** How many rows of a sorted batch are at or before `time`. */
export function rowsThrough(batch: MessageBatch, time: Nanos): number {
  return firstIndexWhere(batch.count, (row) => batch.logTimes[row]! > time);
}

/** The rows of a sorted batch from `start` to `end`, both included. */
export function sliceByTime(batch: MessageBatch, start: Nanos, end: Nanos): MessageBatch {
  const from = rowsThrough(batch, start - 1n);
  return sliceBatch(batch, from, Math.max(from, rowsThrough(batch, end)));
}

/** Those rows, in that order. The payloads are not copied. */
export function pickRows(batch: MessageBatch, rows: readonly number[]): MessageBatch {
  const picked = allocateBatch(rows.length, batch.bytes);
  rows.forEach((row, index) => copyRow(batch, row, picked, index));
  return picked;
}

export function selectChannels(batch: MessageBatch, ids: ReadonlySet<number>): MessageBatch {
  const rows: number[] = [];
  let channelId = -1;
  let wanted = false;
  for (let row = 0; row < batch.count; row++) {
    if (batch.channelIds[row] !== channelId) {
      channelId = batch.channelIds[row]!;
      wanted = ids.has(channelId);
    }
    if (wanted) rows.push(row);
  }
  return rows.length === batch.count ? batch : pickRows(batch, rows);
}

/** Stable. */
export function sortByTime(batch: MessageBatch): MessageBatch {
  const { logTimes, count } = batch;
  let sorted = 1;
  while (sorted < count && logTimes[sorted - 1]! <= logTimes[sorted]!) sorted++;
  if (sorted >= count) return batch;
  const rows = Array.from(logTimes.keys());
  rows.sort((a, b) => compareNanos(logTimes[a]!, logTimes[b]!));
  return pickRows(batch, rows);
}

/** Copies just these messages into one new buffer, which is cheap to post and safe to transfer. */
export function packBatches(batches: readonly MessageBatch[]): MessageBatch {
  let count = 0;
  let size = 0;
  for (const batch of batches) {
    count += batch.count;
    for (const payloadSize of batch.sizes) size += slotSize(payloadSize);
  }
  const packed = allocateBatch(count, size);
  let next = 0;
  let slot = 0;
  for (const batch of batches) {
    for (let row = 0; row < batch.count; row++, next++) {
      copyRow(batch, row, packed, next);
      slot = placePayload(packed, next, slot, payloadAt(batch, row));
    }
  }
  return packed;
}

/** Interleaves sorted batches by time; on a tie, the earlier batch goes first. */
export function mergeBatches(batches: readonly MessageBatch[]): MessageBatch {
  const filled = batches.filter(({ count }) => count > 0);
  return filled.length > 1 ? sortByTime(packBatches(filled)) : (filled[0] ?? EMPTY_BATCH);
}

function copyRow(from: MessageBatch, row: number, to: MessageBatch, toRow: number): void {
  to.logTimes[toRow] = from.logTimes[row]!;
  to.publishTimes[toRow] = from.publishTimes[row]!;
  to.channelIds[toRow] = from.channelIds[row]!;
  to.sequences[toRow] = from.sequences[row]!;
  to.offsets[toRow] = from.offsets[row]!;
  to.sizes[toRow] = from.sizes[row]!;
}

/** CDR aligns from after its 4-byte header. Placed so, its arrays can be viewed without a copy. */
const SLOT_LEAD = 4;

function slotSize(payloadSize: number): number {
  return Math.ceil((SLOT_LEAD + payloadSize) / 8) * 8;
}

function placePayload(batch: MessageBatch, row: number, slot: number, data: Uint8Array): number {
  batch.offsets[row] = slot + SLOT_LEAD;
  batch.sizes[row] = data.length;
  batch.bytes.set(data, slot + SLOT_LEAD);
  return slot + slotSize(data.length);
}
