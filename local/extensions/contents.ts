import { lstat, readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";

import * as yauzl from "yauzl";

import { messageOf } from "../../engine/problem";
import { errorCode } from "../file-errors";
import { innerPath, parseManifest } from "./manifest";

/** An extension's files by their paths within it. */
export type Contents = Map<string, Uint8Array>;

const MOST_BYTES = 256 << 20;
const MOST_FILES = 10_000;
const FILE_TYPE_MASK = 0o170000;
const SYMBOLIC_LINK = 0o120000;

/** Reads a `.foxe`. Limits are checked on the declared sizes, before anything is unpacked. */
export async function readArchive(path: string): Promise<Contents> {
  const options = { lazyEntries: true, autoClose: false };
  const open = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
  const zip = await open(path, options).catch((error: unknown) => {
    if (errorCode(error)) throw error;
    throw new Error("it is not a ZIP archive, or it is cut short", { cause: error });
  });
  try {
    checkLimits(zip.entryCount, 0);
    const entries = (await listEntries(zip)).filter(({ fileName }) => !fileName.endsWith("/"));
    const size = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
    checkLimits(entries.length, size);
    const contents: Contents = new Map();
    for (const entry of entries) contents.set(innerPath(entry.fileName), await unpack(zip, entry));
    return withoutWrappingFolder(contents);
  } finally {
    zip.close();
  }
}

/** Takes from a project folder, or an unpacked copy, what Foxglove's packager would. */
export async function readFolder(folder: string): Promise<Contents> {
  const contents: Contents = new Map();
  let size = 0;
  async function add(path: string): Promise<void> {
    const stats = await lstat(join(folder, path)).catch(() => undefined);
    if (!stats || contents.has(path)) return;
    if (stats.isDirectory()) {
      for (const name of await readdir(join(folder, path))) await add(innerPath(`${path}/${name}`));
      return;
    }
    if (!stats.isFile()) throw new Error(`${path} is a link`);
    checkLimits(contents.size + 1, (size += stats.size));
    contents.set(path, await readFile(join(folder, path)));
  }

  await add("package.json");
  const { main, files = ["dist"] } = manifestOf(contents);
  for (const path of ["README.md", "CHANGELOG.md", main, ...files]) await add(innerPath(path));
  return contents;
}

export function manifestOf(contents: Contents) {
  const bytes = contents.get("package.json");
  if (!bytes) throw new Error("it has no package.json");
  return parseManifest(new TextDecoder().decode(bytes));
}

function checkLimits(files: number, bytes: number): void {
  if (files > MOST_FILES) throw new Error(`it has more than ${MOST_FILES} files`);
  if (bytes > MOST_BYTES) throw new Error(`it unpacks to more than ${MOST_BYTES >> 20} MiB`);
}

function listEntries(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  const entries: yauzl.Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on("entry", (entry: yauzl.Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on("end", () => resolve(entries));
    zip.on("error", (error: Error) => {
      const escaping = /^(?:invalid relative|absolute) path: (.*)/.exec(error.message)?.[1];
      const outside = `the path "${escaping ?? ""}" leads outside the extension`;
      reject(new Error(escaping ? outside : `the archive is damaged (${error.message})`));
    });
    zip.readEntry();
  });
}

async function unpack(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<Uint8Array> {
  if (((entry.externalFileAttributes >>> 16) & FILE_TYPE_MASK) === SYMBOLIC_LINK) {
    throw new Error(`${entry.fileName} is a link`);
  }
  try {
    // The stream fails if it outgrows the declared size.
    const stream = await new Promise<NodeJS.ReadableStream>((resolve, reject) =>
      zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
    );
    const bytes = await buffer(stream);
    if (crc32(bytes) !== entry.crc32) throw new Error("wrong checksum");
    return bytes;
  } catch (error) {
    throw new Error(`${entry.fileName} is damaged (${messageOf(error)})`, { cause: error });
  }
}

/** Zipping a folder by hand puts everything one level down. */
function withoutWrappingFolder(contents: Contents): Contents {
  const manifests = [...contents.keys()].filter((path) => /^[^/]+\/package\.json$/.test(path));
  if (contents.has("package.json") || manifests.length !== 1) return contents;
  const prefix = manifests[0]!.slice(0, -"package.json".length);
  const inside = [...contents].filter(([path]) => path.startsWith(prefix));
  return new Map(inside.map(([path, bytes]) => [path.slice(prefix.length), bytes]));
}
