export interface ReadOptions {
  /** Set for a long pass, which on a slow link waits for the reads that playback needs. */
  readonly bulk?: boolean;
  readonly signal?: AbortSignal;
}

/** Random access to one file, wherever it is. */
export interface ByteSource {
  /** How the user knows the file. */
  readonly name: string;
  readonly size: number;
  /** Set on a slow link, where a long read would hold back the bytes at its start. */
  readonly largestRead?: number;
  /** Gives exactly `length` bytes or throws. Nobody writes to them afterwards. */
  read(offset: number, length: number, options?: ReadOptions): Promise<Uint8Array>;
  close?(): Promise<void>;
}

export function checkRange(source: ByteSource, offset: number, length: number): void {
  if (offset < 0 || length < 0 || offset + length > source.size) {
    throw new Error(`${length} bytes at offset ${offset} lie beyond the end, at ${source.size}`);
  }
}

export function blobSource(blob: Blob, name: string): ByteSource {
  const source: ByteSource = {
    name,
    size: blob.size,
    async read(offset, length) {
      checkRange(source, offset, length);
      return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
    },
  };
  return source;
}
