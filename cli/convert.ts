import type { Command } from "commander";

import { writeMcap } from "../engine/formats/mcap/write";
import { writeOutput } from "../local/output-file";
import { BadMessages } from "./bad-messages";
import { addChunkOptions, type ChunkOptions } from "./chunk-options";
import { withProtobufSnapshots } from "./convert-data-tamer";
import { addInputOptions, withRecording, type InputOptions } from "./recording";
import { addSelectionOptions, queryFor, type Selection } from "./selection";
import { clearProgress, printable, problemPrinter, showProgress } from "./terminal";

interface Options extends Selection, InputOptions, ChunkOptions {
  readonly keepDataTamer?: boolean;
  readonly force?: boolean;
}

export function addConvert(program: Command): void {
  const command = program
    .command("convert")
    .description("Write an indexed MCAP: merge, trim or repair recordings")
    .usage("[options] <input...> <output.mcap>")
    .argument("<files...>", "the inputs, then the MCAP to write");
  addChunkOptions(command)
    .option("--keep-data-tamer", "copy DataTamer channels as they are, not as Protobuf")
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
    async (input, paths) => {
      const bad = new BadMessages();
      const source = options.keepDataTamer ? input : withProtobufSnapshots(input, bad, report);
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
      bad.report(report);
      console.log(printable(`Wrote ${count.toLocaleString("en")} messages to ${output}`));
    },
    options,
  );
}
