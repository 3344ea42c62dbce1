import { Opcode } from "@mcap/core";

import { allocateBatch, type MessageBatch } from "../../source/batch";
import { decodeText, viewOf } from "../../util/bytes";
import { decompress } from "../decompress";

/** An opcode, then a 64-bit length. */
const RECORD_HEADER = 1 + 8;
const CHUNK = { uncompressedSize: 16, compressionLength: 28, compression: 32 };
const MESSAGE = { channelId: 0, sequence: 2, logTime: 6, publishTime: 14, data: 22 };

/** Takes a whole Chunk record. */
export async function unpackChunk(record: Uint8Array): Promise<MessageBatch> {
  const body = record.subarray(RECORD_HEADER);
  const view = viewOf(body);
  const compressionEnd = CHUNK.compression + view.getUint32(CHUNK.compressionLength, true);
  const compression = decodeText(view, CHUNK.compression, compressionEnd);
  const recordsStart = compressionEnd + 8;
  const records = body.subarray(recordsStart, recordsStart + readLength(view, compressionEnd));
  const size = readLength(view, CHUNK.uncompressedSize);
  return indexMessages(await decompress(compression, records, size));
}

/** Walks the records in place: the library's parser would make an object and a copy of each. */
function indexMessages(records: Uint8Array): MessageBatch {
  const view = viewOf(records);
  const starts: number[] = [];
  for (let position = 0; position < records.length;) {
    const length = readLength(view, position + 1);
    const isMessage = view.getUint8(position) === (Opcode.MESSAGE as number);
    const end = position + RECORD_HEADER + length;
    if (end > records.length || (isMessage && length < MESSAGE.data)) {
      throw new Error(`the record at offset ${position} of the chunk has an impossible length`);
    }
    if (isMessage) starts.push(position + RECORD_HEADER);
    position = end;
  }

  const batch = allocateBatch(starts.length, records);
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row]!;
    batch.channelIds[row] = view.getUint16(start + MESSAGE.channelId, true);
    batch.sequences[row] = view.getUint32(start + MESSAGE.sequence, true);
    batch.logTimes[row] = view.getBigInt64(start + MESSAGE.logTime, true);
    batch.publishTimes[row] = view.getBigInt64(start + MESSAGE.publishTime, true);
    batch.offsets[row] = start + MESSAGE.data;
    batch.sizes[row] = readLength(view, start - 8) - MESSAGE.data;
  }
  return batch;
}

function readLength(view: DataView, offset: number): number {
  return view.getUint32(offset, true) + view.getUint32(offset + 4, true) * 2 ** 32;
}
