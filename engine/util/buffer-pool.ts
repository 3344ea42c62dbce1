// Touching new memory costs more than decompressing into it, so a long pass uses a few buffers
// over and over. A buffer that is never released is left to the garbage collector.
const SMALLEST_POOLED_BYTES = 256 << 10;
const LARGEST_POOLED_BYTES = 16 << 20;
const SIZE_STEP = 64 << 10;
const MOST_FREE_BUFFERS = 6;

const free: ArrayBufferLike[] = [];
/** 0 for a buffer of the pool's whose users are not being counted. */
const users = new WeakMap<ArrayBufferLike, number>();

/** A copy of `bytes`, in a used buffer where one fits. */
export function pooledCopy(bytes: Uint8Array): Uint8Array {
  const size = bytes.length;
  if (size < SMALLEST_POOLED_BYTES || size > LARGEST_POOLED_BYTES) return bytes.slice();
  const fitting = free.findIndex(({ byteLength }) => byteLength >= size && byteLength < 2 * size);
  const buffer =
    fitting < 0
      ? new ArrayBuffer(Math.ceil(size / SIZE_STEP) * SIZE_STEP)
      : free.splice(fitting, 1)[0]!;
  users.set(buffer, 0);
  const copy = new Uint8Array(buffer, 0, size);
  copy.set(bytes);
  return copy;
}

/** Says that the caller is the only user of these bytes so far, and will `release` them. */
export function own({ buffer }: Uint8Array): void {
  if (users.get(buffer) === 0) users.set(buffer, 1);
}

/** Keeps owned bytes valid until a matching `release`. */
export function retain({ buffer }: Uint8Array): void {
  const count = users.get(buffer);
  if (count) users.set(buffer, count + 1);
}

export function release({ buffer }: Uint8Array): void {
  const count = users.get(buffer);
  if (!count) return;
  users.set(buffer, count - 1);
  if (count > 1) return;
  // Moving it empties every view that is left, so that a late reader fails rather than misreads.
  free.unshift(structuredClone(buffer, { transfer: [buffer as ArrayBuffer] }));
  free.splice(MOST_FREE_BUFFERS);
}
