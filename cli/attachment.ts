import type { Command } from "commander";

import { writeOutput } from "../local/output-file";
import { withRecording } from "./recording";
import { problemPrinter } from "./terminal";

interface Options {
  readonly name: string;
  readonly output: string;
  readonly force?: boolean;
}

export function addAttachment(program: Command): void {
  program
    .command("attachment")
    .description("Save a file that is attached to an MCAP")
    .argument("<input...>")
    .requiredOption("--name <name>", "as info lists it; of several with one name, the last")
    .requiredOption("-o, --output <file>", "where to save it")
    .option("--force", "replace the output if it exists")
    .action(async (inputs: string[], { name, output, force }: Options) => {
      await withRecording(inputs, problemPrinter(), async (source, paths) => {
        const attachment = source.info.attachments?.findLast((each) => each.name === name);
        const bytes = attachment && (await source.readAttachment?.(attachment.id));
        if (!bytes)
          throw new Error(`The recording has no attachment ${name}; "sightline info" lists them`);
        await writeOutput(output, { force, inputs: paths }, (write) => write(bytes));
      });
    });
}
