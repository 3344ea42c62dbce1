import { viewOf } from "../../util/bytes";

/** The magic; independent blocks; blocks of up to 4 MiB; the checksum of those two flag bytes. */
const FRAME_HEADER = [0x04, 0x22, 0x4d, 0x18, 0x60, 0x70, 0x73];
const BLOCK_BYTES = 4 << 20;
const SHORTEST_MATCH = 4;
const FARTHEST_MATCH = 0xffff;
/** The format wants the last match to start this far from a block's end, and to leave literals. */
const LAST_MATCH_MARGIN = 12;
const LAST_LITERALS = 5;
const HASH_BITS = 14;
const STORED = 2 ** 31;

/** One LZ4 frame, by greedy matching. The wasm library only decompresses. */
export function compressLz4(bytes: Uint8Array): Uint8Array {
  const frame = new Uint8Array(bytes.length + Math.ceil(bytes.length / 128) + 64);
  frame.set(FRAME_HEADER);
  let at = FRAME_HEADER.length;
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
    const block = bytes.subarray(start, start + BLOCK_BYTES);
    const size = compressBlock(block, frame.subarray(at + 4));
    const hasShrunk = size < block.length;
    if (!hasShrunk) frame.set(block, at + 4);
    viewOf(frame).setUint32(at, hasShrunk ? size : STORED + block.length, true);
    at += 4 + Math.min(size, block.length);
  }
  return frame.fill(0, at, at + 4).subarray(0, at + 4);
}

function compressBlock(input: Uint8Array, output: Uint8Array): number {
  const view = viewOf(input);
  const lastSeen = new Int32Array(1 << HASH_BITS);
  let written = 0;
  let literalsStart = 0;

  function writeLongLength(length: number): void {
    for (let rest = length - 15; rest >= 0; rest -= 255) output[written++] = Math.min(rest, 255);
  }
  function writeLiterals(end: number, matchCode: number): void {
    const count = end - literalsStart;
    output[written++] = (Math.min(count, 15) << 4) | Math.min(matchCode, 15);
    writeLongLength(count);
    output.set(input.subarray(literalsStart, end), written);
    written += count;
  }

  for (let at = 1; at < input.length - LAST_MATCH_MARGIN;) {
    const word = view.getUint32(at, true);
    const hash = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    const distance = at - lastSeen[hash]!;
    lastSeen[hash] = at;
    if (distance > FARTHEST_MATCH || view.getUint32(at - distance, true) !== word) {
      // Strides grow through data that does not compress.
      at += 1 + ((at - literalsStart) >> 6);
      continue;
    }
    let end = at + SHORTEST_MATCH;
    while (end < input.length - LAST_LITERALS && input[end] === input[end - distance]) end++;
    writeLiterals(at, end - at - SHORTEST_MATCH);
    output[written++] = distance & 0xff;
    output[written++] = distance >> 8;
    writeLongLength(end - at - SHORTEST_MATCH);
    at = literalsStart = end;
  }
  writeLiterals(input.length, 0);
  return written;
}
