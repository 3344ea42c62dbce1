import { InvalidArgumentError, type Command } from "commander";

import { describeFileError } from "../local/file-errors";
import { assetFolder } from "../telemetry";
import { Replay } from "../telemetry/replay";
import { addInputOptions, withRecording, type InputOptions } from "./recording";
import { problemPrinter } from "./terminal";

interface ServeOptions extends InputOptions {
  readonly host: string;
  readonly port: number;
  readonly loop?: boolean;
  readonly assets?: string;
  readonly allowOrigin?: string[];
}

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .description("Play a recording as a Foxglove WebSocket server")
    .argument("<input...>")
    .option("--host <address>", "to listen on", "127.0.0.1")
    .option("--port <number>", "to listen on; 0 takes a free one", parsePort, 8765)
    .option("--loop", "start again at the end")
    .option("--assets <folder>", "serve package:// and file:// addresses from this folder")
    .option("--allow-origin <origin>", "let this web page connect (repeatable)", collect);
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

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

const collect = (value: string, values: string[] = []) => [...values, value];
