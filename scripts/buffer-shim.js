// The decompressors and some decoders expect Node's `Buffer`.
export { Buffer } from "buffer";
