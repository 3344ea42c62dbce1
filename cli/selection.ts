import { InvalidArgumentError, type Command } from "commander";

import type { MessageQuery, SourceInfo } from "../engine/source/source";
import { fromSeconds, toSeconds, type Nanos } from "../engine/time";
import { printProblem } from "./terminal";

export interface Selection {
  readonly topic?: readonly string[];
  /** From the start of the recording. */
  readonly start?: Nanos;
  readonly end?: Nanos;
}

/** For an option that can be given several times. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addTimeOptions(command: Command): Command {
  return command
    .option("--start <seconds>", "leave out what is earlier, from the start", parseSeconds)
    .option("--end <seconds>", "leave out what is later, from the start", parseSeconds);
}

export function addSelectionOptions(command: Command): Command {
  return addTimeOptions(command.option("--topic <name>", "only this topic (repeatable)", collect));
}

/** One pass over what the options select. Throws where they name a topic that is not there. */
export function queryFor(info: SourceInfo, { topic, start, end }: Selection): MessageQuery {
  if (start !== undefined && end !== undefined && end < start) {
    throw new Error("--end is before --start");
  }
  const missing = topic?.find((name) => !info.channels.some((each) => each.topic === name));
  if (missing !== undefined) {
    throw new Error(`The recording has no topic ${missing}; "sightline info" lists its topics`);
  }
  const channels = info.channels.filter((each) => topic?.includes(each.topic) ?? true);
  const origin = info.span?.start ?? 0n;
  if (start !== undefined && info.span && origin + start > info.span.end) {
    printProblem({
      severity: "warning",
      message: `--start is past the end of the recording, which lasts ${toSeconds(info.span.end - origin)} s`,
      hint: "It counts seconds from the recording's start",
    });
  }
  return {
    channelIds: new Set(channels.map(({ id }) => id)),
    start: start === undefined ? undefined : origin + start,
    end: end === undefined ? undefined : origin + end,
    bulk: true,
  };
}

function parseSeconds(text: string): Nanos {
  const seconds = text.trim() === "" ? NaN : Number(text);
  if (!Number.isFinite(seconds) || seconds < 0) {
    throw new InvalidArgumentError("It must be a number of seconds, 0 or more.");
  }
  // A double cannot hold the nanoseconds of a long time.
  const [, whole, fraction] = /^(\d+)(\.\d+)$/.exec(text) ?? [];
  return whole ? fromSeconds(Number(whole)) + fromSeconds(Number(fraction)) : fromSeconds(seconds);
}
