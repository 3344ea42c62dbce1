import { randomUUID } from "node:crypto";
import { open, unlink, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { blobSource } from "../engine/source/byte-source";
import type { Spool } from "../engine/source/spool";
import { describeFileError } from "./file-errors";
import { handleSource } from "./inputs";

const MOST_IN_MEMORY = 4 << 20;

/** In memory while it is small; then in a file without a name, which even a crash cannot leave behind. */
export function fileSpool(): Spool {
  const held: Uint8Array<ArrayBuffer>[] = [];
  let handle: FileHandle | undefined;
  let size = 0;
  return {
    async write(bytes) {
      held.push(new Uint8Array(bytes));
      size += bytes.length;
      if (size <= MOST_IN_MEMORY) return;
      try {
        handle ??= await openNameless();
        for (const part of held.splice(0)) await handle.writeFile(part);
      } catch (error) {
        const cause = describeFileError(error);
        throw new Error(
          `it has to be unpacked to ${tmpdir()} (set TMPDIR to move that), but ${cause}`,
          { cause: error },
        );
      }
    },
    finish: (name) =>
      handle ? handleSource(handle, name, size) : blobSource(new Blob(held.splice(0)), name),
    close: async () => await handle?.close(),
  };
}

async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `sightline-${randomUUID()}`);
  const handle = await open(path, "wx+", 0o600);
  await unlink(path);
  return handle;
}
