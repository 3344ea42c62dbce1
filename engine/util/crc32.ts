import { viewOf } from "./bytes";

/** Table `k` gives the CRC of a byte that `k` zero bytes follow. */
const TABLES = new Int32Array(16 * 256);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  TABLES[byte] = crc;
}
for (let at = 256; at < TABLES.length; at++) {
  TABLES[at] = (TABLES[at - 256]! >>> 8) ^ TABLES[TABLES[at - 256]! & 0xff]!;
}

function fold(tables: Int32Array, word: number, table: number): number {
  return (
    tables[(table + 3) * 256 + (word & 0xff)]! ^
    tables[(table + 2) * 256 + ((word >>> 8) & 0xff)]! ^
    tables[(table + 1) * 256 + ((word >>> 16) & 0xff)]! ^
    tables[table * 256 + (word >>> 24)]!
  );
}

/** Sixteen bytes at a time, since every chunk that is read goes through it. */
export function crc32(bytes: Uint8Array, crcSoFar = 0): number {
  // A bundler makes the constant a variable, which would be fetched anew for every look-up.
  const tables = TABLES;
  const view = viewOf(bytes);
  const { length } = bytes;
  let crc = ~crcSoFar;
  let at = 0;
  for (; at + 16 <= length; at += 16) {
    crc =
      fold(tables, view.getInt32(at + 12, true), 0) ^
      fold(tables, view.getInt32(at + 8, true), 4) ^
      fold(tables, view.getInt32(at + 4, true), 8) ^
      fold(tables, view.getInt32(at, true) ^ crc, 12);
  }
  for (; at < length; at++) crc = (crc >>> 8) ^ tables[(crc ^ bytes[at]!) & 0xff]!;
  return ~crc >>> 0;
}
