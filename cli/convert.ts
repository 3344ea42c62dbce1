import { InvalidArgumentError, Option, type Command } from "commander";

import { COMPRESSIONS, writeMcap, type Compression } from "../engine/formats/mcap/write";
import { writeOutput } from "../local/output-file";
import { addInputOptions, withRecording, type InputOptions } from "./recording";
import { addSelectionOptions, queryFor, type Selection } from "./selection";
import { clearProgress, printable, problemPrinter, showProgress } from "./terminal";

const LARGEST_CHUNK_BYTES = 512 << 20;

interface Options extends Selection, InputOptions {
  readonly compression: Compression;
  readonly chunkSize?: number;
  readonly force?: boolean;
}

export function addConvert(program: Command): void {
  const command = program
    .command("convert")
    .description("Write an indexed MCAP: merge, trim or repair recordings")
    .usage("[options] <input...> <output.mcap>")
    .argument("<files...>", "the inputs, then the MCAP to write")
    .addOption(
      new Option("--compression <name>", "of chunks").choices(COMPRESSIONS).default("zstd"),
    )
    .option("--chunk-size <bytes>", "before compression (default: 1048576)", parseChunkSize)
    .option("--force", "replace the output if it exists");
  addInputOptions(addSelectionOptions(command)).action(convert);
}

async function convert(files: string[], options: Options): Promise<void> {
  const [inputs, output] = [files.slice(0, -1), files.at(-1)!];
  // A forgotten output must not make the last input the one to replace.
  if (inputs.length === 0 || !/\.mcap$/i.test(output)) {
    throw new Error("Name the inputs and then the output, which ends in .mcap");
  }
  const report = problemPrinter();
  await withRecording(
    inputs,
    report,
    async (source, paths) => {
      const settings = {
        ...queryFor(source.info, options),
        compression: options.compression,
        chunkSize: options.chunkSize,
        keepLatched: options.latched,
        report,
        onProgress: (fraction: number) => showProgress("Writing", fraction),
      };
      const count = await writeOutput(output, { force: options.force, inputs: paths }, (write) =>
        writeMcap(source, settings, { write }),
      );
      clearProgress();
      console.log(printable(`Wrote ${count.toLocaleString("en")} messages to ${output}`));
    },
    options,
  );
}

function parseChunkSize(text: string): number {
  const size = Number(text);
  if (Number.isInteger(size) && size > 0 && size <= LARGEST_CHUNK_BYTES) return size;
  throw new InvalidArgumentError(`It must be a number of bytes, from 1 to ${LARGEST_CHUNK_BYTES}.`);
}
