import { open, readdir, readFile, stat, type FileHandle } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";

import {
  compareNames,
  JOURNAL_SUFFIX,
  METADATA_NAME,
  pickBagFiles,
  splitBagOf,
} from "../engine/formats/rosbag2/folder";
import { checkRange, type ByteSource } from "../engine/source/byte-source";
import { httpSource, isUrl } from "../engine/source/http-source";
import { describeFileError } from "./file-errors";

/**
 * The files that make up the recording that the user named: a folder or its `metadata.yaml` becomes
 * its parts, and a URL stays as it is. Throws where one is not there.
 */
export async function resolveInputs(inputs: readonly string[]): Promise<string[]> {
  const lists = await Promise.all(
    inputs.map(async (input) => {
      if (isUrl(input)) return [input];
      return await filesOf(resolve(input)).catch((error: unknown) => {
        throw cannotOpen(input, error);
      });
    }),
  );
  return [...new Set(lists.flat())];
}

async function filesOf(path: string): Promise<string[]> {
  const stats = await stat(path);
  if (stats.isDirectory()) return await filesInFolder(path);
  if (!stats.isFile())
    throw new Error("it is a pipe or a device, and a recording has to be a file");
  if (basename(path) === METADATA_NAME) return await filesInFolder(dirname(path));
  const journal = await stat(path + JOURNAL_SUFFIX).catch(() => undefined);
  return journal?.size ? [path, path + JOURNAL_SUFFIX] : [path];
}

async function filesInFolder(folder: string): Promise<string[]> {
  const names = await readdir(folder);
  const metadata = names.includes(METADATA_NAME)
    ? await readFile(join(folder, METADATA_NAME), "utf8")
    : undefined;
  const { picked } = await pickBagFiles(names, metadata);
  if (picked.length === 0) throw new Error("the folder has no .mcap, .db3, .bag or .ulg file");
  return [...picked, ...(metadata === undefined ? [] : [METADATA_NAME])].map((name) =>
    join(folder, name),
  );
}

/**
 * The parts of a split bag that come before the first of those that `paths` names. They can hold
 * latched messages, such as `/tf_static`, that the later parts lack: see `OpenOptions.latchedFrom`.
 */
export async function earlierParts(paths: readonly string[]): Promise<string[]> {
  const parts = paths.filter((path) => !isUrl(path) && splitBagOf(basename(path)) !== undefined);
  const first = parts.sort(compareNames)[0];
  if (first === undefined) return [];
  const [folder, name] = [dirname(first), basename(first)];
  const { picked } = await pickBagFiles(await readdir(folder).catch(() => []));
  return picked
    .filter(
      (each) =>
        splitBagOf(each) === splitBagOf(name) &&
        compareNames(each, name) < 0 &&
        !name.startsWith(each),
    )
    .map((each) => join(folder, each));
}

/** A name that ends in its date and time only looks numbered: its neighbours may be other runs. */
export async function earlierPartsToOffer(paths: readonly string[]): Promise<string[]> {
  return paths.some((path) => /\d{8}_\d{6}\.\w+$/.test(path)) ? [] : await earlierParts(paths);
}

/** Opens what `resolveInputs` gave. Where one fails, none stays open. */
export async function openInputs(inputs: readonly string[]): Promise<ByteSource[]> {
  const files: ByteSource[] = [];
  try {
    for (const input of inputs)
      files.push(await (isUrl(input) ? httpSource(input) : fileSource(input)));
  } catch (error) {
    for (const file of files) await file.close?.();
    throw error;
  }
  return files;
}

export async function fileSource(path: string): Promise<ByteSource> {
  const handle = await open(path, "r").catch((error: unknown) => {
    throw cannotOpen(path, error);
  });
  return handleSource(handle, basename(path), (await handle.stat()).size);
}

export function handleSource(handle: FileHandle, name: string, size: number): ByteSource {
  const source: ByteSource = {
    name,
    size,
    async read(offset, length) {
      checkRange(source, offset, length);
      const bytes = new Uint8Array(length);
      for (let filled = 0; filled < length;) {
        const { bytesRead } = await handle.read(bytes, filled, length - filled, offset + filled);
        if (bytesRead === 0) throw new Error("the file has shrunk since it was opened");
        filled += bytesRead;
      }
      return bytes;
    },
    close: () => handle.close(),
  };
  return source;
}

function cannotOpen(path: string, cause: unknown): Error {
  return new Error(`Cannot open ${path}: ${describeFileError(cause)}`, { cause });
}
