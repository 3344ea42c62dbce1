import type { ByteSource } from "../../source/byte-source";
import type { Nanos } from "../../time";
import type { FileIndex, IndexOptions } from "../format";
import { formatLog, LOG_LEVEL, LOG_SCHEMA, type LogEntry } from "../log-schema";
import { Clock } from "./clock";
import { readLines } from "./lines";
import { LogTimes } from "./log-times";
import { SpooledTopic, type TimedJson } from "./spooled-topic";

const { DEBUG, INFO, WARNING, ERROR, FATAL } = LOG_LEVEL;
const LEVELS = new Map(
  Object.entries({
    TRACE: DEBUG,
    DEBUG,
    INFO,
    NOTICE: INFO,
    WARN: WARNING,
    WARNING,
    ERR: ERROR,
    ERROR,
    CRITICAL: FATAL,
    FATAL,
  }),
);
const GLOG_LEVELS = new Map(Object.entries({ D: DEBUG, I: INFO, W: WARNING, E: ERROR, F: FATAL }));
const LEVEL_WORDS = [...LEVELS.keys()].join("|");
/** In lower case, a word counts only where it is marked as a level: "no error" is not one. */
const LEVEL = new RegExp(
  String.raw`\b(${LEVEL_WORDS})\b|(?:[[<]\s*|level"?[=:]\s*"?)(${LEVEL_WORDS.toLowerCase()})\b`,
);
const GLOG = /^([DIWEF])\d{4}(?:\d{4})? [\d:.]+ +(?:\S+ +([^\s:]+):(\d+)\])?/;
// eslint-disable-next-line no-control-regex -- colour codes start with an escape
const COLOUR = /\x1b\[[\d;]*[A-Za-z]/g;

/** Each line is a message. One without a stamp, as in a stack trace, goes with the line before. */
export async function indexLog(
  file: ByteSource,
  sample: readonly string[],
  options: IndexOptions,
): Promise<FileIndex> {
  const topic = new SpooledTopic(file, options.createSpool());
  const hints = [file.name, sample.find((line) => line.trim()) ?? ""];
  const newTimes = () => new LogTimes(new Clock(options.timezone), hints);
  const times = newTimes();
  let last = { time: firstTime(sample, newTimes()), level: INFO };
  for await (const lines of readLines(file, options)) {
    const messages: TimedJson[] = [];
    for (const line of lines) {
      const message = plain(line);
      if (message === "") continue;
      const time = times.next(message);
      const entry = describe(message, time === undefined ? last.level : INFO);
      last = { time: time ?? last.time, level: entry.level };
      messages.push({ time: last.time, json: formatLog(last.time, entry) });
    }
    await topic.add(messages);
  }
  if (times.hasGuessed) {
    options.report({
      severity: "warning",
      message: `${file.name} does not give its full date, so the most recent one that fits is used`,
      hint: "To set it, put the date in the file's name, as in robot-2024-05-17.log",
    });
  }
  return topic.finish(LOG_SCHEMA);
}

function plain(line: string): string {
  return line.replace(COLOUR, "").trimEnd();
}

/** For the lines that come before any stamp. */
function firstTime(sample: readonly string[], times: LogTimes): Nanos {
  for (const line of sample) {
    const time = times.next(plain(line));
    if (time !== undefined) return time;
  }
  return 0n;
}

function describe(message: string, defaultLevel: number): LogEntry {
  const [, letter, file, line] = GLOG.exec(message) ?? [];
  if (letter) return { level: GLOG_LEVELS.get(letter)!, message, file, line: Number(line ?? 0) };
  const [, upper, lower] = LEVEL.exec(message) ?? [];
  return { level: LEVELS.get(upper ?? lower?.toUpperCase() ?? "") ?? defaultLevel, message };
}
