import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

import { ULog } from "@foxglove/ulog";
import { FileReader } from "@foxglove/ulog/node.js";
import { describe, expect, test } from "vitest";

import { corpusPath, expectedRecordings, skipCorpus } from "../../test/helpers/corpus";
import { summarizeTopics } from "../source/topics";
import { stringifyMessage } from "../util/json";
import { decodeAll, openPath } from "./testing/recordings";

/** The only channels in the corpus that cannot be decoded. */
const UNDECODABLE = {
  "ros2/foxy-cdr-test": /has no definition for test_msgs/,
};

describe.skipIf(skipCorpus)("real recordings", () => {
  test.each(expectedRecordings())(
    "%s has its counts and times, and decodes",
    async (path, expected) => {
      const { source, problems } = await openPath(corpusPath(path));
      const messages = await decodeAll(source, problems);
      const { channels, span } = source.info;
      const isData = (topic) => !path.startsWith("ulog/") || topic !== "log_messages";
      const topics = summarizeTopics(channels)
        .filter(
          ({ name, messageCount }) =>
            isData(name) && (messageCount > 0 || !path.startsWith("ros1/")),
        )
        .map(({ name, schemaName, messageCount }) => [
          name,
          { schema: schemaName, count: messageCount },
        ]);
      expect({
        messages: messages.filter(({ topic }) => isData(topic)).length,
        topics: Object.fromEntries(topics),
        startNs: span?.start.toString(),
        endNs: span?.end.toString(),
      }).toEqual(expected);
      expect([messages[0]?.logTime, messages.at(-1)?.logTime]).toEqual([span?.start, span?.end]);
      expect(
        messages.every((each, at) => at === 0 || messages[at - 1].logTime <= each.logTime),
      ).toBe(true);
      expect(problems.filter((each) => !UNDECODABLE[path]?.test(each))).toEqual([]);
    },
  );

  const script = fileURLToPath(new URL("testing/read_bag.py", import.meta.url));
  const bags = expectedRecordings("ros1/").filter(([path]) => !/turtlesim-(none|lz4)/.test(path));
  test.each(bags)("%s has the values that python3-rosbag reads", async (path) => {
    const output = execFileSync("/usr/bin/python3", [script, corpusPath(path)], {
      stdio: "pipe",
      maxBuffer: 1 << 28,
    });
    const { source, problems } = await openPath(corpusPath(path));
    const messages = JSON.parse(stringifyMessage(await decodeAll(source, problems)));
    const key = ({ logTime, topic }) => `${logTime} ${topic}`;
    const sorted = (list) => list.toSorted((a, b) => (key(a) > key(b)) - (key(a) < key(b)));
    expect(sorted(messages)).toEqual(sorted(JSON.parse(output)));
  });

  const logs = expectedRecordings("ulog/").filter(([path]) => path !== "ulog/sample.ulg");
  test.each(logs)("%s has the values that @foxglove/ulog reads", async (path) => {
    const file = new FileReader(corpusPath(path));
    const log = new ULog(file);
    await log.open();
    const expected = [];
    for await (const { type, msgId, value } of log.readMessages()) {
      if (String.fromCharCode(type) !== "D") continue;
      const { name, multiId } = log.subscriptions.get(msgId);
      expected.push({ topic: multiId ? `${name}/${multiId}` : name, message: value });
    }
    await file.close();

    const { source, problems } = await openPath(corpusPath(path));
    const messages = (await decodeAll(source, problems)).filter(
      ({ topic }) => topic !== "log_messages",
    );
    const plain = (_key, value) => {
      if (typeof value === "string") return value.split("\0")[0];
      return typeof value === "bigint"
        ? String(value)
        : ArrayBuffer.isView(value)
          ? [...value]
          : value;
    };
    const lines = (list) =>
      list.map(({ topic, message }) => topic + JSON.stringify(message, plain)).sort();
    expect(lines(messages)).toEqual(lines(expected));
    expect(source.info.parameters.size).toBe(log.header.parameters.size);
  });
});
