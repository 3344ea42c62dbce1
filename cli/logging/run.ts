import { once } from "node:events";
import { rmSync } from "node:fs";

import type { Command } from "commander";

import type { ReportProblem } from "../../engine/problem";
import { sleep } from "../../engine/util/async";
import { Recorder } from "../../telemetry/record/recorder";
import { addChunkOptions, type ChunkOptions } from "../chunk-options";
import { printable, printProblem } from "../terminal";

/** A signal overtakes the messages that have arrived but are still to be read. */
const DRAIN_MS = 200;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

export interface OutputOptions extends ChunkOptions {
  readonly outputDir?: string;
  readonly outputBase?: string;
  readonly timestamp: boolean;
  readonly force?: boolean;
}

export function addOutputOptions(command: Command, defaultBase: string): Command {
  command
    .option("--output-dir <folder>", "of the first file (default: the current one)")
    .option("--output-base <name>", `how files' names begin (default: ${defaultBase})`)
    .option("--no-timestamp", "leave _YYYYMMDD_HHMMSS off their names")
    .option("--force", "with --no-timestamp, replace the first file if it exists");
  return addChunkOptions(command);
}

export const say = (line: string) => console.log(printable(line));

/** A command that goes on until a signal or a failure, and then ends all that it has started. */
export class Run {
  readonly #stopped = new AbortController();
  readonly #endings: (() => unknown)[] = [];
  #failure: Error | undefined;
  #hasStarted = false;

  static async until(start: (run: Run) => Promise<void>): Promise<void> {
    const run = new Run();
    const stopped = once(run.#stopped.signal, "abort");
    // These stay, since a wrapper such as npm passes Ctrl+C on a second time, during the indexing.
    for (const signal of SIGNALS) process.on(signal, () => run.#stopped.abort());
    // A recording outlives whoever reads what it prints.
    for (const stream of [process.stdout, process.stderr])
      stream.removeAllListeners("error").on("error", () => undefined);
    // The ROS 1 library leaves the failures of some sockets unhandled, and one peer must not end all.
    process.on("unhandledRejection", (error) =>
      printProblem({ severity: "warning", message: String(error) }),
    );
    const fail = (error: unknown) => run.fail(error as Error);
    await start(run).then(() => (run.#hasStarted = true), fail);
    await stopped;
    if (!run.#failure) await sleep(DRAIN_MS);
    for (const end of run.#endings.toReversed()) await Promise.resolve().then(end).catch(fail);
    if (run.#failure) throw run.#failure;
  }

  /** An error ends the command, and is printed as its cause. */
  readonly report: ReportProblem = (problem) => {
    if (problem.severity === "error") this.fail(new Error(problem.message));
    else printProblem(problem);
  };

  fail(error: Error): void {
    this.#failure ??= error;
    this.#stopped.abort();
  }

  /** What was started last is ended first. */
  atEnd(end: () => unknown): void {
    this.#endings.push(end);
  }

  async startRecorder(
    options: OutputOptions,
    defaultBase: string,
    queueBytes?: number,
  ): Promise<Recorder> {
    const recorder = await Recorder.start({
      ...options,
      directory: options.outputDir,
      base: options.outputBase ?? defaultBase,
      queueBytes,
      onProblem: this.report,
      onOpen: (path) => say(`Recording to ${path}`),
      onFile: ({ path, messages }) => {
        // The empty file of a failed start would hold the name that the next try needs.
        if (!this.#hasStarted && messages === 0) rmSync(path, { force: true });
        else say(`Wrote ${messages.toLocaleString("en")} messages to ${path}`);
      },
    });
    this.atEnd(() => recorder.close());
    return recorder;
  }
}
