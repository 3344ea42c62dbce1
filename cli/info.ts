import type { Command } from "commander";

import { ChannelCodecs } from "../engine/codecs/registry";
import { reportingOnce } from "../engine/problem";
import { summarizeTopics } from "../engine/source/topics";
import { withRecording } from "./recording";

export function addInfo(program: Command): void {
  program
    .command("info")
    .description("List a recording's topics, message counts and times")
    .argument("<input...>")
    .action(async (inputs: string[]) => {
      const problems: string[] = [];
      const report = reportingOnce(({ message }) => problems.push(message));
      await withRecording(inputs, report, ({ info }) => {
        const codecs = new ChannelCodecs(report);
        for (const channel of info.channels) codecs.get(channel);
        const topics = summarizeTopics(info.channels);
        const summary = {
          messages: topics.reduce((sum, { messageCount }) => sum + messageCount, 0),
          startNs: info.span?.start.toString(),
          endNs: info.span?.end.toString(),
          topics: Object.fromEntries(
            topics.map((each) => [
              each.name,
              { schema: each.schemaName, count: each.messageCount },
            ]),
          ),
          problems,
        };
        console.log(JSON.stringify(summary));
      });
    });
}
