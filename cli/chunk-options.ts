import { InvalidArgumentError, Option, type Command } from "commander";

import { COMPRESSIONS, type Compression } from "../engine/formats/mcap/compressions";
import { LARGEST_CHUNK_BYTES } from "../engine/formats/mcap/write";

export interface ChunkOptions {
  readonly compression?: Compression;
  readonly chunkSize?: number;
}

/** The options of every command that writes MCAP. */
export function addChunkOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--compression <name>", "of chunks").choices(COMPRESSIONS).default("zstd"),
    )
    .option("--chunk-size <bytes>", "before compression (default: 1048576)", parseChunkSize);
}

function parseChunkSize(text: string): number {
  const size = Number(text);
  if (Number.isInteger(size) && size > 0 && size <= LARGEST_CHUNK_BYTES) return size;
  throw new InvalidArgumentError(`It must be a number of bytes, from 1 to ${LARGEST_CHUNK_BYTES}.`);
}
