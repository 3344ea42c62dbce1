import type { Command } from "commander";

import { ChannelCodecs } from "../engine/codecs/registry";
import type { ReportProblem } from "../engine/problem";
import type { SourceInfo, TimeSpan } from "../engine/source/source";
import { summarizeTopics } from "../engine/source/topics";
import { formatSeconds, toSeconds, type Nanos } from "../engine/time";
import { stringifyMessage } from "../engine/util/json";
import { withRecording } from "./recording";
import { formatTable, printable, problemPrinter } from "./terminal";

export function addInfo(program: Command): void {
  program
    .command("info")
    .description("List a recording's topics, message counts and times")
    .argument("<input...>")
    .option("--json", "print one JSON object")
    .action(async (inputs: string[], { json }: { json?: boolean }) => {
      const problems = new Set<string>();
      const printProblem = problemPrinter();
      const report: ReportProblem = (problem) => {
        problems.add(problem.message);
        printProblem(problem);
      };
      await withRecording(inputs, report, ({ info }) => {
        const codecs = new ChannelCodecs(report);
        for (const channel of info.channels) if (channel.messageCount > 0) codecs.get(channel);
        console.log(json ? asJson(info, [...problems]) : asText(info));
      });
    });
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
