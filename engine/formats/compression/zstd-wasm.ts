import createModule from "@foxglove/wasm-zstd/dist/wasm-zstd.js";

import { pooledCopy } from "../../util/buffer-pool";

/** The library's own wrapper gives each result a new buffer, so this drives the module directly. */
export async function loadZstdDecompressor(): Promise<
  (bytes: Uint8Array, size: number) => Uint8Array
> {
  const zstd = await createModule();
  return (bytes, size) => {
    const from = zstd._malloc(bytes.length + size);
    if (from === 0) throw new Error("there is not enough memory");
    try {
      const to = from + bytes.length;
      zstd.HEAPU8.set(bytes, from);
      const written = zstd._decompress(to, size, from, bytes.length);
      if (written < 0) throw new Error("the frame is damaged");
      return pooledCopy(zstd.HEAPU8.subarray(to, to + written));
    } finally {
      zstd._free(from);
    }
  };
}
