import type { Command } from "commander";

import { describeFileError } from "../local/file-errors";
import { assetFolder } from "../telemetry";
import { Replay } from "../telemetry/replay";
import { addInputOptions, withRecording, type InputOptions } from "./recording";
import { addListenOptions, type ListenOptions } from "./server-options";
import { problemPrinter } from "./terminal";

interface ServeOptions extends InputOptions, ListenOptions {
  readonly loop?: boolean;
  readonly assets?: string;
}

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .description("Play a recording as a Foxglove WebSocket server")
    .argument("<input...>");
  addListenOptions(command)
    .option("--loop", "start again at the end")
    .option("--assets <folder>", "serve package:// and file:// addresses from this folder");
  addInputOptions(command).action(serve);
}

async function serve(inputs: string[], options: ServeOptions): Promise<void> {
  const { host, port, loop, assets, allowOrigin: allowedOrigins } = options;
  const onAsset = assets === undefined ? undefined : await openAssets(assets);
  await withRecording(
    inputs,
    problemPrinter(),
    async (source) => {
      const stopped = new AbortController();
      for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stopped.abort());
      const replay = new Replay(source, { host, port, loop, onAsset, allowedOrigins });
      await replay.run(stopped.signal, (url) => console.log(`Serving on ${url}`));
    },
    options,
  );
}

function openAssets(folder: string) {
  return assetFolder(folder).catch((error: unknown) => {
    throw new Error(`Cannot serve ${folder}: ${describeFileError(error)}`);
  });
}
