/** Of one record, chunk, attachment or index: in the file, and after decompression. */
const LARGEST_RECORD_BYTES = 1 << 30;

export function checkSize(size: number, what: string): void {
  if (size <= LARGEST_RECORD_BYTES) return;
  throw new Error(`${what} claims ${size} bytes, and the limit is 1 GiB`);
}
