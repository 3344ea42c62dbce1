const MAGIC = 0xfd2fb528;
/** The magic and the descriptor, from which the size of the rest follows. */
export const HEADER_START_BYTES = 5;
export const BLOCK_HEADER_BYTES = 3;
export const LARGEST_BLOCK_BYTES = 128 << 10;
const RUN_LENGTH_BLOCK = 1;

export function isZstd(view: DataView, at: number, size: number): boolean {
  return size >= HEADER_START_BYTES && view.getUint32(at, true) === MAGIC;
}

/** The layout of a frame header, from its descriptor byte (RFC 8878, 3.1.1.1). */
export function frameHeader(view: DataView, at: number) {
  const descriptor = view.getUint8(at + 4);
  const isSingleSegment = (descriptor & 0x20) !== 0;
  const sizeAt = HEADER_START_BYTES + (isSingleSegment ? 0 : 1) + [0, 1, 2, 4][descriptor & 3]!;
  const sizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6]!;
  return { length: sizeAt + sizeBytes, checksumBytes: descriptor & 4 ? 4 : 0 };
}

export function blockHeader(view: DataView, at: number) {
  const header = view.getUint16(at, true) | (view.getUint8(at + 2) << 16);
  const size = header >> 3;
  return {
    isLast: (header & 1) === 1,
    isEmpty: size === 0,
    length: BLOCK_HEADER_BYTES + (((header >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : size),
  };
}

/** The most that a frame can unpack to, whether or not it states its size. */
export function largestContent(view: DataView): number {
  let at = frameHeader(view, 0).length;
  for (let blocks = 1; ; blocks++) {
    const { isLast, length } = blockHeader(view, at);
    if (isLast) return blocks * LARGEST_BLOCK_BYTES;
    at += length;
  }
}
