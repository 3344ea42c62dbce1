import { blobSource, type ByteSource } from "./byte-source";

/** Temporary storage for what has to be unpacked or parsed before it can be read at random. */
export interface Spool {
  /** The caller can reuse the bytes once this has resolved. */
  write(bytes: Uint8Array): Promise<void>;
  /** Ends writing, and gives what was written. */
  finish(name: string): ByteSource;
  /** Frees the storage. */
  close?(): Promise<void>;
}

/** A browser moves blobs to disk when they grow large. */
export function blobSpool(): Spool {
  const parts: Blob[] = [];
  return {
    async write(bytes) {
      const part = new Blob([bytes as Uint8Array<ArrayBuffer>]);
      parts.push(part);
      // Reading waits until the part is stored, so that writing cannot run ahead of the disk.
      await part.slice(0, 1).arrayBuffer();
    },
    finish: (name) => blobSource(new Blob(parts), name),
  };
}
