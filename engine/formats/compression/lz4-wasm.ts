import createModule from "@foxglove/wasm-lz4/dist/wasm-lz4.js";

import { pooledCopy } from "../../util/buffer-pool";

/**
 * The library's own wrapper keeps one context for ever, which a damaged frame leaves unable to read
 * any other, and prints its errors on stdout. So this drives the module directly.
 */
export async function loadLz4(): Promise<(bytes: Uint8Array, size: number) => Uint8Array> {
  const ignore = () => undefined;
  const lz4 = await createModule({ print: ignore, printErr: ignore });
  let context = lz4._createDecompressionContext();
  return (bytes, size) => {
    const from = lz4._malloc(bytes.length + size);
    if (from === 0) throw new Error("there is not enough memory");
    try {
      const to = from + bytes.length;
      lz4.HEAPU8.set(bytes, from);
      if (lz4._decompressFrame(context, to, size, from, bytes.length) !== size) {
        context = lz4._createDecompressionContext();
        throw new Error("the frame is damaged");
      }
      return pooledCopy(lz4.HEAPU8.subarray(to, to + size));
    } finally {
      lz4._free(from);
    }
  };
}
