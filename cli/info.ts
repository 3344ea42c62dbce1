import { stat } from "node:fs/promises";

import type { Command } from "commander";

import { ChannelCodecs } from "../engine/codecs/registry";
import type { ReportProblem } from "../engine/problem";
import { isUrl } from "../engine/source/http-source";
import type { Source, SourceInfo, TimeSpan } from "../engine/source/source";
import { summarizeTopics } from "../engine/source/topics";
import { formatSeconds, toSeconds, type Nanos } from "../engine/time";
import { stringifyMessage } from "../engine/util/json";
import { addInputOptions, withRecording, type InputOptions } from "./recording";
import { queryFor } from "./selection";
import { clearProgress, formatTable, printable, problemPrinter, showProgress } from "./terminal";

interface Options extends InputOptions {
  readonly json?: boolean;
  readonly verify?: boolean;
}

export function addInfo(program: Command): void {
  const command = program
    .command("info")
    .description("List a recording's topics, message counts and times")
    .argument("<input...>")
    .option("--json", "print one JSON object")
    .option("--verify", "read all messages to find damage, even in a large recording");
  addInputOptions(command).action(async (inputs: string[], options: Options) => {
    const problems = new Set<string>();
    const printProblem = problemPrinter();
    const report: ReportProblem = (problem) => {
      problems.add(problem.message);
      printProblem(problem);
    };
    const describe = async (source: Source, paths: readonly string[]) => {
      const info = options.verify || (await isSmall(paths)) ? await recount(source) : source.info;
      const codecs = new ChannelCodecs(report);
      for (const channel of info.channels) if (channel.messageCount > 0) codecs.get(channel);
      console.log(options.json ? asJson(info, [...problems]) : asText(info));
    };
    await withRecording(inputs, report, describe, options);
  });
}

/** Whether reading everything takes no time worth mentioning. */
async function isSmall(paths: readonly string[]): Promise<boolean> {
  const SMALL_BYTES = 16 << 20;
  if (paths.some(isUrl)) return false;
  const sizes = await Promise.all(paths.map(async (path) => (await stat(path)).size));
  return sizes.reduce((sum, size) => sum + size, 0) <= SMALL_BYTES;
}

/** The figures of the messages that can be read. An index also counts those in damaged chunks. */
async function recount(source: Source): Promise<SourceInfo> {
  const { info } = source;
  const counts = new Map<number, number>();
  const total = countMessages(info);
  let done = 0;
  let span: TimeSpan | undefined;
  for await (const { channelIds, logTimes, count } of source.read(queryFor(info, {}))) {
    for (const id of channelIds) counts.set(id, (counts.get(id) ?? 0) + 1);
    span = { start: span?.start ?? logTimes[0]!, end: logTimes[count - 1]! };
    showProgress("Verifying", (done += count) / total);
  }
  clearProgress();
  const channels = info.channels.map((each) => ({
    ...each,
    messageCount: counts.get(each.id) ?? 0,
  }));
  return { ...info, span, channels };
}

function asJson(info: SourceInfo, problems: readonly string[]): string {
  const topics = summarizeTopics(info.channels).map(
    ({ name, schemaName, messageCount }) =>
      [name, { schema: schemaName, count: messageCount }] as const,
  );
  return stringifyMessage({
    messages: countMessages(info),
    startNs: info.span?.start,
    endNs: info.span?.end,
    denseStartNs: info.denseSpan?.start,
    denseEndNs: info.denseSpan?.end,
    profile: info.profile,
    topics: Object.fromEntries(topics),
    metadata: info.metadata?.map(({ name, values }) => ({
      name,
      values: Object.fromEntries(values),
    })),
    attachments: info.attachments,
    parameters: info.parameters && Object.fromEntries(info.parameters),
    problems,
  });
}

function asText(info: SourceInfo): string {
  const { span, denseSpan, parameters, metadata = [], attachments = [] } = info;
  const facts = Object.entries({
    Profile: info.profile,
    Messages: countMessages(info).toLocaleString("en"),
    Start: span && describeTime(span.start),
    End: span && describeTime(span.end),
    Duration: span && `${secondsOf(span).toFixed(3)} s`,
    "Nearly all in": denseSpan && [denseSpan.start, denseSpan.end].map(formatSeconds).join(" to "),
    Parameters: parameters?.size.toLocaleString("en"),
  }).flatMap(([label, value]) => (value ? [[label, value]] : []));

  const seconds = span ? secondsOf(denseSpan ?? span) : 0;
  const topics = summarizeTopics(info.channels).map(({ name, schemaName, messageCount }) => {
    const rate = messageCount > 1 && seconds > 0 ? (messageCount / seconds).toFixed(1) : "";
    return [name, schemaName, messageCount, rate && `${rate.padStart(7)} Hz`];
  });
  const sections = [
    [printable(info.name), facts],
    ["Topics", topics],
    [
      "Attachments",
      attachments.map(({ name, mediaType, size }) => [name, mediaType, size, "bytes"]),
    ],
    [
      "Metadata",
      metadata.map(({ name, values }) => [name, abridge([...values.keys()].join(", "))]),
    ],
  ] as const;
  return sections
    .filter(([, rows]) => rows.length > 0)
    .map(([title, rows]) => `${title}\n${formatTable(rows)}`)
    .join("\n\n");
}

function countMessages({ channels }: SourceInfo): number {
  return channels.reduce((sum, { messageCount }) => sum + messageCount, 0);
}

function secondsOf({ start, end }: TimeSpan): number {
  return toSeconds(end - start);
}

function describeTime(time: Nanos): string {
  return `${formatSeconds(time)}  (${new Date(Number(time / 1_000_000n)).toISOString()})`;
}

function abridge(text: string): string {
  const LONGEST = 70;
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}
