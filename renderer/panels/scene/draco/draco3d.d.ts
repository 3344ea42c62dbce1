declare module "draco3d/draco_decoder_nodejs.js" {
  export default function createDecoderModule(options: {
    locateFile(): string;
  }): Promise<import("./decode").Draco>;
}

declare module "draco3d/draco_decoder.wasm" {
  const address: string;
  export default address;
}
