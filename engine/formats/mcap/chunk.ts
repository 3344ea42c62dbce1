import { Opcode } from "@mcap/core";

import { allocateBatch, type MessageBatch } from "../../source/batch";
import { getSize64, viewOf } from "../../util/bytes";
import { crc32 } from "../../util/crc32";
import { decompress } from "../compression";
import { Fields, MESSAGE, RECORD_HEADER, type Definitions } from "./records";

const TIME_RANGE_BYTES = 2 * 8;

/** Takes a whole Chunk record, and gives the records in it. */
export async function chunkRecords(record: Uint8Array): Promise<Uint8Array> {
  const fields = new Fields(record, RECORD_HEADER + TIME_RANGE_BYTES);
  const [size, crc, compression] = [fields.size(), fields.uint32(), fields.text()];
  const stored = fields.bytes(fields.size());
  if (size === 0 && crc === 0) return new Uint8Array();
  const records = await decompress(compression, stored, size);
  if (crc !== 0 && crc32(records) !== crc) throw new Error("the chunk fails its CRC check");
  return records;
}

export async function unpackChunk(record: Uint8Array): Promise<MessageBatch> {
  return indexMessages(await chunkRecords(record));
}

/** Walks the records in place: the library's parser would make an object and a copy of each. */
export function indexMessages(records: Uint8Array, definitions?: Definitions): MessageBatch {
  const view = viewOf(records);
  const starts: number[] = [];
  for (let position = 0; position < records.length;) {
    const body = position + RECORD_HEADER;
    const end = body > records.length ? Infinity : body + getSize64(view, position + 1);
    const isMessage = view.getUint8(position) === (Opcode.MESSAGE as number);
    if (end > records.length || (isMessage && end - body < MESSAGE.data)) {
      throw new Error(`the record at offset ${position} of the chunk has an impossible length`);
    }
    if (isMessage) starts.push(body);
    else definitions?.add(records.subarray(position, end));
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
    batch.sizes[row] = getSize64(view, start - 8) - MESSAGE.data;
  }
  return batch;
}
