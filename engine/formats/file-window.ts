import type { ByteSource } from "../source/byte-source";
import { bytesOf, viewOf } from "../util/bytes";
import type { OpenOptions } from "./format";
import { checkSize } from "./limits";

const WINDOW_BYTES = 4 << 20;

/** The part of a file that a forward scan is at. Test `has` first, to await only when needed. */
export class FileWindow {
  view: DataView = new DataView(new ArrayBuffer(0));
  /** Where `view` starts in the file. */
  start = 0;
  readonly #file: ByteSource;
  readonly #onProgress: OpenOptions["onProgress"];

  constructor(file: ByteSource, onProgress: OpenOptions["onProgress"]) {
    this.#file = file;
    this.#onProgress = onProgress;
  }

  has(offset: number, length: number): boolean {
    return offset >= this.start && offset + length <= this.start + this.view.byteLength;
  }

  /** Throws where the file does not have those bytes. */
  async load(offset: number, length: number): Promise<void> {
    const left = this.#file.size - offset;
    if (length > left) throw new Error("the file ends in the middle of a record");
    checkSize(length, "a record");
    this.view = viewOf(
      await this.#file.read(offset, Math.min(left, Math.max(length, WINDOW_BYTES))),
    );
    this.start = offset;
    this.#onProgress?.(offset / this.#file.size);
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    if (!this.has(offset, length)) await this.load(offset, length);
    return this.bytes(offset, length);
  }

  /** Bytes that the window has. */
  bytes(offset: number, length: number): Uint8Array {
    return bytesOf(this.view, offset - this.start, offset - this.start + length);
  }
}
