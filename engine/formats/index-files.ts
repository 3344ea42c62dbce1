import { messageOf } from "../problem";
import type { ByteSource } from "../source/byte-source";
import { textOf, viewOf } from "../util/bytes";
import { unpackZstdFile } from "./compression/zstd-file";
import { isZstd } from "./compression/zstd-frame";
import { withMessagesDecompressed } from "./compression/zstd-messages";
import type { FileIndex, Format, IndexOptions } from "./format";
import { mcap } from "./mcap";
import { rosbag1 } from "./rosbag1";
import { rosbag2 } from "./rosbag2";
import { JOURNAL_SUFFIX, METADATA_NAME, pickBagFiles, splitBagOf } from "./rosbag2/folder";
import { text } from "./text";
import { ulog } from "./ulog";

const FORMATS: readonly Format[] = [mcap, rosbag1, rosbag2, ulog, text];
const HEAD_BYTES = 4096;
const LARGEST_METADATA_BYTES = 16 << 20;

/** Indexes each file that holds messages. A bag's `metadata.yaml` and `-wal` files can be among them. */
export async function indexFiles(
  files: readonly ByteSource[],
  options: IndexOptions,
): Promise<FileIndex[]> {
  const journalOf = ({ name }: ByteSource) =>
    files.find((each) => each.name === name + JOURNAL_SUFFIX);
  const journals = new Set(files.map(journalOf));
  const lists = files.filter(({ name }) => name.split("/").at(-1) === METADATA_NAME);
  const parts = files.filter((file) => !journals.has(file) && !lists.includes(file));
  if (parts.length === 0) {
    throw new Error(`Cannot open ${METADATA_NAME} by itself: open it with the files that it lists`);
  }
  for (const list of lists) await reportMissingParts(list, parts, options);

  const totalBytes = parts.reduce((sum, { size }) => sum + size, 0);
  const indexes: FileIndex[] = [];
  const failures: Error[] = [];
  let doneBytes = 0;
  for (const file of parts) {
    const before = doneBytes;
    const onProgress = (fraction: number) =>
      options.onProgress?.((before + fraction * file.size) / totalBytes);
    try {
      const index = await indexFile(file, { ...options, onProgress, journal: journalOf(file) });
      indexes.push(withMessagesDecompressed(index));
    } catch (cause) {
      const failure = new Error(`Cannot open ${file.name}: ${messageOf(cause)}`, { cause });
      // A crash often leaves the last part of a split bag empty; that must not cost the others.
      if (splitBagOf(file.name) === undefined) throw failure;
      failures.push(failure);
    }
    doneBytes += file.size;
  }
  if (indexes.length === 0) throw failures[0]!;
  for (const { message } of failures) options.report({ severity: "error", message });
  return indexes;
}

async function indexFile(
  file: ByteSource,
  options: IndexOptions,
  isUnpacked = false,
): Promise<FileIndex> {
  if (file.size === 0) throw new Error("the file is empty");
  const head = await file.read(0, Math.min(HEAD_BYTES, file.size));
  if (!isUnpacked && isZstd(viewOf(head), 0, head.length)) {
    const half = (base: number) => ({
      ...options,
      onProgress: (fraction: number) => options.onProgress?.(base + fraction / 2),
    });
    return await indexFile(await unpackZstdFile(file, half(0)), half(0.5), true);
  }
  const format = FORMATS.find((candidate) => candidate.recognizes(head));
  if (!format) {
    const known = FORMATS.map(({ name }) => name).join(", ");
    throw new Error(`it is not a recording in a known format (${known})`);
  }
  return await format.index(file, options);
}

async function reportMissingParts(
  list: ByteSource,
  parts: readonly ByteSource[],
  { report }: IndexOptions,
) {
  const metadata = textOf(await list.read(0, Math.min(list.size, LARGEST_METADATA_BYTES)));
  const names = parts.map(({ name }) => name.split("/").at(-1)!);
  for (const name of (await pickBagFiles(names, metadata)).missing) {
    report({ severity: "warning", message: `${METADATA_NAME} lists ${name}, which is missing` });
  }
}
