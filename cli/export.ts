import type { Command } from "commander";

import { extractorFor, type MessageReader } from "../engine/codecs/codec";
import { ChannelCodecs } from "../engine/codecs/registry";
import { bindPath } from "../engine/paths/bind";
import { parsePath } from "../engine/paths/parse";
import { messageOf, type ReportProblem } from "../engine/problem";
import type { Channel, Source } from "../engine/source/source";
import { formatSeconds } from "../engine/time";
import { viewOf } from "../engine/util/bytes";
import { csvCell, csvLine } from "../engine/util/csv";
import { writeOutput } from "../local/output-file";
import { BadMessages } from "./bad-messages";
import { addInputOptions, withRecording, type InputOptions } from "./recording";
import { addTimeOptions, collect, queryFor, type Selection } from "./selection";
import { print, problemPrinter } from "./terminal";

interface Options extends Selection, InputOptions {
  readonly path: readonly string[];
  readonly output?: string;
  readonly force?: boolean;
}

/** Gives a column's cell for one message, by channel id. */
type Column = Map<number, MessageReader<string>>;

export function addExport(program: Command): void {
  const command = program
    .command("export")
    .description("Write message paths as CSV, one row a message")
    .argument("<input...>")
    .requiredOption(
      "--path <path>",
      "a column, such as /imu.linear_acceleration.x (repeatable)",
      collect,
    )
    .option("-o, --output <file>", "instead of stdout")
    .option("--force", "replace the output if it exists");
  addInputOptions(addTimeOptions(command)).action(async (inputs: string[], options: Options) => {
    const report = problemPrinter();
    const run = async (source: Source, paths: readonly string[]) => {
      const produce = (write: (text: string) => Promise<void>) =>
        writeCsv(source, options, report, write);
      if (options.output === undefined || options.output === "-") await produce(print);
      else await writeOutput(options.output, { force: options.force, inputs: paths }, produce);
    };
    await withRecording(inputs, report, run, options);
  });
}

async function writeCsv(
  source: Source,
  options: Options,
  report: ReportProblem,
  write: (text: string) => Promise<void>,
): Promise<void> {
  const { channels } = source.info;
  const columns = options.path.map((path) => {
    try {
      return compileColumn(path, channels, report);
    } catch (error) {
      throw new Error(`Cannot export ${path}: ${messageOf(error)}`, { cause: error });
    }
  });
  const channelIds = new Set(columns.flatMap((column) => [...column.keys()]));
  const query = { ...queryFor(source.info, options), channelIds };
  const bad = new BadMessages();
  await write(csvLine(["time", ...options.path]));
  for await (const batch of source.read(query)) {
    const view = viewOf(batch.bytes);
    let lines = "";
    for (let row = 0; row < batch.count; row++) {
      const [id, start] = [batch.channelIds[row]!, batch.offsets[row]!];
      try {
        const cells = columns.map(
          (column) => column.get(id)?.(view, start, start + batch.sizes[row]!) ?? "",
        );
        if (cells.some(Boolean))
          lines += `${formatSeconds(batch.logTimes[row]!)},${cells.join()}\n`;
      } catch (error) {
        bad.add(channels.find((each) => each.id === id)!.topic, error);
      }
    }
    await write(lines);
  }
  bad.report(report);
}

/** Throws where the path fits none of its topic's channels. */
function compileColumn(text: string, channels: readonly Channel[], report: ReportProblem): Column {
  // A file's name, which is the topic of a CSV file or a log, has a dot that need not be quoted.
  const named = channels.find(
    ({ topic }) => topic.includes(".") && `${text}.`.startsWith(`${topic}.`),
  );
  const path = parsePath(
    named ? JSON.stringify(named.topic) + text.slice(named.topic.length) : text,
  );
  const givesList = path.steps.some((step) => step.kind === "slice" && !step.single);
  const column: Column = new Map();
  let failure: unknown = `the recording has no topic ${path.topic}`;
  const codecs = new ChannelCodecs((problem) => {
    if (problem.severity === "error") failure = problem.message;
    else report(problem);
  });
  for (const channel of channels.filter(({ topic }) => topic === path.topic)) {
    const codec = codecs.get(channel);
    if (!codec) continue;
    try {
      let values: unknown[] = [];
      const { steps } = bindPath(path, codec.type, new Map());
      const extract = extractorFor(codec, steps, (value) => values.push(value));
      column.set(channel.id, (view, start, end) => {
        values = [];
        extract(view, start, end);
        // A filter on a slice mostly picks one element, such as a joint by its name.
        const isSingle =
          !givesList || (values.length < 2 && steps.some(({ kind }) => kind === "filter"));
        if (values.length === 0) return "";
        return csvCell(isSingle ? values[0] : values) || '""';
      });
    } catch (error) {
      failure = error;
    }
  }
  if (column.size === 0) throw new Error(messageOf(failure));
  return column;
}
