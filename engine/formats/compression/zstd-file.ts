import { messageOf } from "../../problem";
import type { ByteSource } from "../../source/byte-source";
import { Turns } from "../../util/async";
import { viewOf } from "../../util/bytes";
import { FileWindow } from "../file-window";
import type { IndexOptions } from "../format";
import {
  BLOCK_HEADER_BYTES,
  blockHeader,
  frameHeader,
  HEADER_START_BYTES,
  isZstd,
  LARGEST_BLOCK_BYTES,
} from "./zstd-frame";

const BLOCKS_PER_STEP = 8;
/** Past the first size, a file may grow by this factor at most. Real bags stay far below. */
const ALWAYS_ALLOWED_BYTES = 4 * 2 ** 30;
const LARGEST_RATIO = 1000;

/** The library has one stream, so files take turns. */
const turns = new Turns();

/** Unpacks a file that is compressed as a whole, which allows no random access, to a spool. */
export function unpackZstdFile(file: ByteSource, options: IndexOptions): Promise<ByteSource> {
  return turns.take(() => unpack(file, options));
}

async function unpack(file: ByteSource, options: IndexOptions): Promise<ByteSource> {
  const zstd = await (await import("@hpcc-js/wasm-zstd")).Zstd.load();
  zstd.reset();
  const spool = options.createSpool();
  const limit = Math.max(ALWAYS_ALLOWED_BYTES, LARGEST_RATIO * file.size);
  const steps = wholeBlocks(file, new FileWindow(file, options.onProgress));
  for (let written = 0; ;) {
    let unpacked: Uint8Array;
    try {
      const { value: step } = await steps.next();
      if (!step) break;
      unpacked = zstd.decompressChunk(step.bytes, (step.blocks + 1) * LARGEST_BLOCK_BYTES);
      // Giving nothing is the library's only sign of an error.
      if (unpacked.length === 0 && step.blocks > 0) throw new Error("the zstd data is damaged");
    } catch (error) {
      if (written === 0) throw error;
      const message = `${file.name}: only ${written} bytes could be decompressed: ${messageOf(error)}`;
      options.report({ severity: "error", message });
      break;
    }
    if ((written += unpacked.length) > limit) {
      throw new Error(
        `it grows more than ${LARGEST_RATIO}-fold when decompressed, which is the limit`,
      );
    }
    await spool.write(unpacked);
  }
  return spool.finish(file.name);
}

/** Cuts the file between zstd blocks, so that the output of each step has a known bound. */
async function* wholeBlocks(
  file: ByteSource,
  window: FileWindow,
): AsyncGenerator<{ bytes: Uint8Array; blocks: number }, undefined> {
  for (let at = 0; at < file.size;) {
    const head = viewOf(await window.read(at, 8));
    if (head.getUint32(0, true) >>> 4 === 0x184d2a5) {
      // A skippable frame, as pzstd writes before each of its own.
      at += 8 + head.getUint32(4, true);
      continue;
    }
    if (!isZstd(head, 0, HEADER_START_BYTES)) throw new Error("a zstd frame is damaged");
    const { length, checksumBytes } = frameHeader(head, 0);
    let [start, blocks, isLast] = [at, 0, false];
    for (at += length; !isLast;) {
      const block =
        at + BLOCK_HEADER_BYTES <= file.size &&
        blockHeader(viewOf(await window.read(at, BLOCK_HEADER_BYTES)), 0);
      const end = block ? at + block.length + (block.isLast ? checksumBytes : 0) : Infinity;
      // An empty last block stays with the others, so that a wrong checksum shows as no output.
      if (!block || end > file.size || (blocks >= BLOCKS_PER_STEP && !block.isEmpty)) {
        yield { bytes: await window.read(start, Math.min(at, file.size) - start), blocks };
        [start, blocks] = [at, 0];
      }
      if (!block || end > file.size) throw new Error("the file is cut short");
      [at, isLast] = [end, block.isLast];
      if (!block.isEmpty) blocks++;
    }
    yield { bytes: await window.read(start, at - start), blocks };
  }
}
