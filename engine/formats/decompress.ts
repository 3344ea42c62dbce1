import decompressLz4 from "@foxglove/wasm-lz4";
import * as zstd from "@foxglove/wasm-zstd";

import { bytesOf } from "../util/bytes";

export async function decompress(
  compression: string,
  bytes: Uint8Array,
  size: number,
): Promise<Uint8Array> {
  // The libraries return a Buffer, whose `slice` does not copy; `bytesOf` makes it plain.
  switch (compression) {
    case "":
      return bytes;
    case "zstd":
      await zstd.isLoaded;
      return bytesOf(zstd.decompress(bytes, size));
    case "lz4":
      await decompressLz4.isLoaded;
      return bytesOf(decompressLz4(bytes, size));
    default:
      throw new Error(`the compression "${compression}" is not supported`);
  }
}
