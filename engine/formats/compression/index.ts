import { bytesOf } from "../../util/bytes";
import { checkSize } from "../limits";

type Decompress = (bytes: Uint8Array, size: number) => Uint8Array;

/** Each library is loaded by the first file that needs it. */
const LOADERS = new Map<string, () => Promise<Decompress>>([
  ["zstd", async () => (await import("./zstd-wasm")).loadZstdDecompressor()],
  ["lz4", async () => (await import("./lz4-wasm")).loadLz4()],
  [
    "bz2",
    async () => {
      const bzip2 = await (await import("@foxglove/wasm-bz2")).default.init();
      return (bytes, size) => bzip2.decompress(bytes, size);
    },
  ],
]);
const loaded = new Map<string, Promise<Decompress>>();

export async function loadZstd() {
  const { default: zstd } = await import("@foxglove/wasm-zstd");
  await zstd.isLoaded;
  return zstd;
}

/** Gives exactly `size` bytes, or throws. */
export async function decompress(
  compression: string,
  bytes: Uint8Array,
  size: number,
): Promise<Uint8Array> {
  checkSize(size, "the data");
  const result = compression === "" ? bytes : await run(compression, bytes, size);
  if (result.length !== size) throw new Error(`the data has ${result.length} bytes, not ${size}`);
  return result;
}

export function loadDecompressor(compression: string): Promise<Decompress> {
  const loading = loaded.get(compression) ?? LOADERS.get(compression)?.();
  if (!loading) throw new Error(`the compression "${compression}" is not supported`);
  loaded.set(compression, loading);
  return loading;
}

async function run(compression: string, bytes: Uint8Array, size: number): Promise<Uint8Array> {
  const unpack = await loadDecompressor(compression);
  try {
    // A library can give a Buffer, whose `slice` does not copy; `bytesOf` makes it plain.
    return bytesOf(unpack(bytes, size));
  } catch (error) {
    throw new Error(`the ${compression} data is damaged`, { cause: error });
  }
}
