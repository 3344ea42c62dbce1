import { open, stat } from "node:fs/promises";
import { basename, resolve } from "node:path";

import { checkRange, type ByteSource } from "../engine/source/byte-source";
import { describeFileError } from "./file-errors";

/** The files that make up the recording that the user named. Throws where one is not there. */
export async function resolveInputs(inputs: readonly string[]): Promise<string[]> {
  return await Promise.all(
    inputs.map(async (input) => {
      const stats = await stat(input).catch((error: unknown) => {
        throw cannotOpen(input, error);
      });
      if (stats.isDirectory()) throw new Error(`Cannot open ${input}: it is a folder`);
      return resolve(input);
    }),
  );
}

export async function fileSource(path: string): Promise<ByteSource> {
  const handle = await open(path, "r").catch((error: unknown) => {
    throw cannotOpen(path, error);
  });
  const source: ByteSource = {
    name: basename(path),
    size: (await handle.stat()).size,
    async read(offset, length) {
      checkRange(source, offset, length);
      const bytes = new Uint8Array(length);
      const { bytesRead } = await handle.read(bytes, 0, length, offset);
      if (bytesRead < length) throw new Error("the file has shrunk since it was opened");
      return bytes;
    },
    close: () => handle.close(),
  };
  return source;
}

function cannotOpen(path: string, cause: unknown): Error {
  return new Error(`Cannot open ${path}: ${describeFileError(cause)}`, { cause });
}
