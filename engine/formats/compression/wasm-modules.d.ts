declare module "@foxglove/wasm-lz4/dist/wasm-lz4.js" {
  interface Lz4Module {
    readonly HEAPU8: Uint8Array;
    _malloc(size: number): number;
    _free(pointer: number): void;
    _createDecompressionContext(): number;
    /** Gives the decompressed size, or -1. */
    _decompressFrame(context: number, to: number, room: number, from: number, size: number): number;
  }
  export default function createModule(overrides: object): Promise<Lz4Module>;
}

declare module "@foxglove/wasm-zstd/dist/wasm-zstd.js" {
  interface ZstdModule {
    readonly HEAPU8: Uint8Array;
    _malloc(size: number): number;
    _free(pointer: number): void;
    /** Gives the decompressed size, or -1. */
    _decompress(to: number, room: number, from: number, size: number): number;
  }
  export default function createModule(): Promise<ZstdModule>;
}
