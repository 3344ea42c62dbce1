import { bytesOf, viewOf } from "./bytes";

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

/**
 * The polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so also its 32nd power. A word can
 * therefore be dropped by XOR-ing it into the words 145, 183, 211 and 300 places on, with no
 * look-up at all (the "Chorba" method).
 */
const REACH = 300;
const WINDOW = 4096;
const SHORTEST_REDUCED_BYTES = 8 << 10;
const WORDS = new Int32Array(REACH + WINDOW);

/** Every chunk that is read goes through this. */
export function crc32(bytes: Uint8Array, crcSoFar = 0): number {
  if (bytes.length < SHORTEST_REDUCED_BYTES) return byTables(bytes, crcSoFar);
  const droppedWords = Math.floor(bytes.length / 4) - REACH;
  const window = bytesOf(WORDS.fill(0, 0, REACH), REACH * 4);
  for (let done = 0; done < droppedWords; done += WINDOW) {
    const count = Math.min(WINDOW, droppedWords - done);
    window.set(bytes.subarray(done * 4, (done + count) * 4));
    if (done === 0) WORDS[REACH]! ^= ~crcSoFar;
    passOn(WORDS, REACH + count);
    WORDS.copyWithin(0, count, count + REACH);
  }
  // The last words stay, and take only what the dropped ones pass on.
  const rest = bytes.subarray(droppedWords * 4);
  window.set(rest);
  for (const distance of [145, 183, 211, REACH])
    for (let at = REACH; at < REACH + distance; at++) WORDS[at]! ^= WORDS[at - distance]!;
  return byTables(window.subarray(0, rest.length), ~0);
}

function passOn(words: Int32Array, end: number): void {
  for (let at = 300; at < end; at++)
    words[at]! ^= words[at - 145]! ^ words[at - 183]! ^ words[at - 211]! ^ words[at - 300]!;
}

/** Sixteen bytes at a time. */
function byTables(bytes: Uint8Array, crcSoFar: number): number {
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
