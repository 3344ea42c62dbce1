import wasm from "draco3d/draco_decoder.wasm";
import createDecoderModule from "draco3d/draco_decoder_nodejs.js";

import { connect, moving, type Port } from "../../../../engine/rpc/rpc";
import type { Packed } from "../messages/packed";
import { decodeDraco } from "./decode";

export interface DracoWorker {
  decode(data: Uint8Array): Promise<Packed>;
}

const load = () => createDecoderModule({ locateFile: () => wasm });
let loading = load();

connect(self as unknown as Port, {
  async decode(data) {
    try {
      const cloud = decodeDraco(await loading, data);
      return moving(cloud, cloud.data.buffer as ArrayBuffer);
    } catch (error) {
      if (error instanceof Error && !(error instanceof WebAssembly.RuntimeError)) throw error;
      // After a trap the module's memory is in an unknown state.
      loading = load();
      throw new Error("The Draco data is corrupt", { cause: error });
    }
  },
} satisfies DracoWorker);
