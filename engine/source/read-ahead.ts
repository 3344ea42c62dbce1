import type { Block } from "./block";
import type { ReadOptions } from "./byte-source";

/** The first read is small so that a seek answers quickly; later ones grow for throughput. */
const FIRST_READ_BYTES = 1 << 20;
const LARGEST_READ_BYTES = 4 << 20;
/** Reading through a gap this small is cheaper than a second read. */
const LARGEST_GAP_BYTES = 512 << 10;

interface Read {
  readonly offset: number;
  readonly bytes: Promise<Uint8Array>;
}

/** Fetches blocks that will be taken in order, joining neighbours and staying one read ahead. */
export class ReadAhead {
  readonly #blocks: readonly Block[];
  readonly #options: ReadOptions;
  readonly #reads = new Map<number, Read>();
  #planned = 0;
  #lastReadBegins = 0;
  #readBytes = FIRST_READ_BYTES;

  constructor(blocks: readonly Block[], options: ReadOptions = {}) {
    this.#blocks = blocks;
    this.#options = options;
  }

  /** The bytes of `blocks[index]`. Indexes must rise; skipped ones are let go. */
  async take(index: number): Promise<Uint8Array> {
    for (const skipped of this.#reads.keys()) if (skipped < index) this.#reads.delete(skipped);
    if (this.#planned <= index) this.#startRead(index);
    if (this.#lastReadBegins <= index) this.#startRead(this.#planned);
    const { offset, length } = this.#blocks[index]!;
    const read = this.#reads.get(index)!;
    return (await read.bytes).subarray(offset - read.offset, offset - read.offset + length);
  }

  #startRead(from: number): void {
    const first = this.#blocks[from];
    if (!first) return;
    const largest = Math.min(this.#readBytes, first.file.largestRead ?? Infinity);
    let end = first.offset + first.length;
    let to = from + 1;
    for (let next; (next = this.#blocks[to]); to++) {
      const isNear = next.offset >= first.offset && next.offset - end <= LARGEST_GAP_BYTES;
      const adjoins = next.file === first.file && next.length > 0 && isNear;
      if (!adjoins || next.offset + next.length - first.offset > largest) break;
      end = Math.max(end, next.offset + next.length);
    }
    const read = {
      offset: first.offset,
      bytes: first.file.read(first.offset, end - first.offset, this.#options),
    };
    // A failure is for whoever takes the bytes; nobody may, if reading stops first.
    read.bytes.catch(() => undefined);
    for (let index = from; index < to; index++) this.#reads.set(index, read);
    this.#lastReadBegins = from;
    this.#planned = to;
    this.#readBytes = Math.min(this.#readBytes * 2, LARGEST_READ_BYTES);
  }
}
