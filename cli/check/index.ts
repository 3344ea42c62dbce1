import { availableParallelism } from "node:os";

import { InvalidArgumentError, type Command } from "commander";

import { addInputOptions } from "../recording";
import type { Options } from "./check";

/** Each job holds a recording's buffers, and a disk gains little from more readers. */
const MOST_DEFAULT_JOBS = 8;

export function addCheck(program: Command): void {
  const append = (value: string, earlier: string[] = []) => [...earlier, value];
  const jobs = Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
  const command = program
    .command("check")
    .description("Run rules on each input; exit with 1 if any has hits")
    .argument("<input...>", "recordings, text logs and folders of them")
    .option("--rule <expression>", "a rule; can be repeated", append)
    .option("--rules <file>", "a YAML rule file; can be repeated", append)
    .option("--json", "print one line of JSON for each hit")
    .option("--junit <file>", "write a JUnit report")
    .option("--clips <folder>", "write an MCAP clip for each upload action, or --rule hit")
    .option("--clip-margin <seconds>", "kept before and after a --rule hit", parseSeconds, 5)
    .option("--jobs <count>", "how many inputs to check at a time", parseCount, jobs)
    .option("--force", "overwrite the report and clips");
  addInputOptions(command).action(async (inputs: string[], options: Options) => {
    // Loaded only now, so that the other commands do not wait for its parsers.
    const { check } = await import("./check");
    await check(inputs, options);
  });
}

function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, 1 or more.");
}

function parseSeconds(text: string): number {
  if (/^\d{1,9}(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds, 0 or more.");
}
