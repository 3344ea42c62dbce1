import type { ByteSource, ReadOptions } from "../../source/byte-source";
import { viewOf } from "../../util/bytes";
import { LruCache } from "../../util/lru-cache";
import { FileWindow } from "../file-window";

const FILE_HEADER = { length: 100, pageSize: 16, reservedBytes: 20 };
const WAL = { headerLength: 32, frameHeaderLength: 24, magic: 0x377f0682 };
/** Pages that belong together mostly lie together, so they are read in runs. */
const RUN_BYTES = 256 << 10;
const CACHE_BYTES = 8 << 20;

/** The pages of an SQLite file, as its write-ahead log, if it has one, has last committed them. */
export class Pages {
  readonly file: ByteSource;
  readonly pageSize: number;
  /** The bytes of a page that hold data. */
  readonly usableSize: number;
  #journal?: { readonly file: ByteSource; readonly offsets: ReadonlyMap<number, number> };
  readonly #runs = new LruCache<number, Uint8Array>(CACHE_BYTES, ({ length }) => length);

  static async open(file: ByteSource, journal?: ByteSource): Promise<Pages> {
    if (file.size < FILE_HEADER.length)
      throw new Error("the file ends in the middle of its header");
    const pages = new Pages(file, viewOf(await file.read(0, FILE_HEADER.length)));
    if (journal)
      pages.#journal = { file: journal, offsets: await committedPages(journal, pages.pageSize) };
    return pages;
  }

  private constructor(file: ByteSource, header: DataView) {
    const stated = header.getUint16(FILE_HEADER.pageSize);
    this.file = file;
    this.pageSize = stated === 1 ? 65536 : stated;
    this.usableSize = this.pageSize - header.getUint8(FILE_HEADER.reservedBytes);
    if (this.usableSize < 480 || RUN_BYTES % this.pageSize !== 0)
      throw new Error("its header is damaged");
  }

  /** No value in the database can be larger. */
  get totalBytes(): number {
    return this.file.size + (this.#journal?.file.size ?? 0);
  }

  /** Pages count from 1. */
  offsetOf(number: number): number {
    return (number - 1) * this.pageSize;
  }

  async read(number: number, options?: ReadOptions): Promise<Uint8Array> {
    const logged = this.#journal?.offsets.get(number);
    if (logged !== undefined) return await this.#journal!.file.read(logged, this.pageSize, options);
    const offset = this.offsetOf(number);
    if (offset < 0 || offset + this.pageSize > this.file.size) {
      throw new Error("the file is cut short, or a page number in it is damaged");
    }
    const runStart = offset - (offset % RUN_BYTES);
    let run = this.#runs.get(runStart);
    if (!run) {
      run = await this.file.read(runStart, Math.min(RUN_BYTES, this.file.size - runStart), options);
      this.#runs.set(runStart, run);
    }
    return run.subarray(offset - runStart, offset - runStart + this.pageSize);
  }
}

/** Where in the log each page's latest version lies. Frames count up to the last valid commit. */
async function committedPages(journal: ByteSource, pageSize: number): Promise<Map<number, number>> {
  const committed = new Map<number, number>();
  if (journal.size < WAL.headerLength) return committed;
  const window = new FileWindow(journal, undefined);
  const header = viewOf(await window.read(0, WAL.headerLength));
  if (header.getUint32(0) >>> 1 !== WAL.magic >>> 1 || header.getUint32(8) !== pageSize) {
    throw new Error(`${journal.name} is damaged or belongs to another file`);
  }
  const littleEndian = header.getUint32(0) === WAL.magic;
  let [sum0, sum1] = [header.getUint32(24), header.getUint32(28)];
  function addToSums(view: DataView, start: number, end: number): void {
    for (let at = start; at < end; at += 8) {
      sum0 = (sum0 + view.getUint32(at, littleEndian) + sum1) >>> 0;
      sum1 = (sum1 + view.getUint32(at + 4, littleEndian) + sum0) >>> 0;
    }
  }

  const pending = new Map<number, number>();
  const frameLength = WAL.frameHeaderLength + pageSize;
  for (let at = WAL.headerLength; at + frameLength <= journal.size; at += frameLength) {
    const frame = viewOf(await window.read(at, frameLength));
    addToSums(frame, 0, 8);
    addToSums(frame, WAL.frameHeaderLength, frameLength);
    const hasSalt = frame.getBigUint64(8) === header.getBigUint64(16);
    if (!hasSalt || frame.getUint32(16) !== sum0 || frame.getUint32(20) !== sum1) break;
    pending.set(frame.getUint32(0), at + WAL.frameHeaderLength);
    const isCommit = frame.getUint32(4) !== 0;
    if (!isCommit) continue;
    for (const [page, offset] of pending) committed.set(page, offset);
    pending.clear();
  }
  return committed;
}
