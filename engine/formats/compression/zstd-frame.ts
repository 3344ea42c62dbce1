import { getSize64 } from "../../util/bytes";

const MAGIC = 0xfd2fb528;
/** The magic and the descriptor, from which the size of the rest follows. */
export const HEADER_START_BYTES = 5;

export function isZstd(view: DataView, at: number, size: number): boolean {
  return size >= HEADER_START_BYTES && view.getUint32(at, true) === MAGIC;
}

/** The layout of a frame header, from its descriptor byte (RFC 8878, 3.1.1.1). */
export function frameHeader(view: DataView, at: number) {
  const descriptor = view.getUint8(at + 4);
  const isSingleSegment = (descriptor & 0x20) !== 0;
  const sizeAt = HEADER_START_BYTES + (isSingleSegment ? 0 : 1) + [0, 1, 2, 4][descriptor & 3]!;
  const sizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6]!;
  return { length: sizeAt + sizeBytes, sizeAt, sizeBytes, checksumBytes: descriptor & 4 ? 4 : 0 };
}

/** Absent where the writer did not know it. */
export function contentSize(view: DataView): number | undefined {
  const { sizeAt, sizeBytes } = frameHeader(view, 0);
  if (sizeBytes === 1) return view.getUint8(sizeAt);
  if (sizeBytes === 2) return view.getUint16(sizeAt, true) + 256;
  if (sizeBytes === 4) return view.getUint32(sizeAt, true);
  return sizeBytes === 8 ? getSize64(view, sizeAt) : undefined;
}
