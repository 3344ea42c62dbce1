import type { Command } from "commander";

import { decodeBytes } from "../engine/codecs/codec";
import { ChannelCodecs } from "../engine/codecs/registry";
import type { ReportProblem } from "../engine/problem";
import { messagesOf } from "../engine/source/batch";
import type { Source } from "../engine/source/source";
import { stringifyMessage } from "../engine/util/json";
import { BadMessages } from "./bad-messages";
import { addInputOptions, withRecording, type InputOptions } from "./recording";
import { addSelectionOptions, queryFor, type Selection } from "./selection";
import { print, problemPrinter } from "./terminal";

export function addCat(program: Command): void {
  const command = program
    .command("cat")
    .description("Print messages as JSON, one a line, in log-time order")
    .argument("<input...>");
  addInputOptions(addSelectionOptions(command)).action(
    async (inputs: string[], options: Selection & InputOptions) => {
      const report = problemPrinter();
      await withRecording(inputs, report, (source) => cat(source, options, report), options);
    },
  );
}

async function cat(source: Source, selection: Selection, report: ReportProblem): Promise<void> {
  const channels = new Map(source.info.channels.map((channel) => [channel.id, channel]));
  const codecs = new ChannelCodecs(report);
  const bad = new BadMessages();
  for await (const batch of source.read(queryFor(source.info, selection))) {
    let lines = "";
    for (const { channelId, logTime, data } of messagesOf(batch)) {
      const channel = channels.get(channelId)!;
      const codec = codecs.get(channel);
      try {
        const message = codec ? decodeBytes(codec, data) : data;
        lines += `${stringifyMessage({ topic: channel.topic, logTime, message })}\n`;
      } catch (error) {
        bad.add(channel.topic, error);
      }
    }
    await print(lines);
  }
  bad.report(report);
}
