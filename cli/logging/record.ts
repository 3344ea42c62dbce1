import { Option, type Command } from "commander";

import { carriesSchemas, carriesSnapshots } from "../../engine/data-tamer/ros-messages";
import { parseLiveAddress } from "../../engine/live/address";
import type { RemoteChannel } from "../../engine/live/link";
import type { Problem } from "../../engine/problem";
import type { Recorder } from "../../telemetry/record/recorder";
import { toLog } from "../../telemetry/relay/conversions";
import { isOnThisMachine, rotations } from "../../telemetry/rotation/follow";
import { selectingAll, Subscriber, type Select } from "../../telemetry/subscriber";
import { collect } from "../selection";
import { addOutputOptions, Run, type OutputOptions } from "./run";

/** A message may take up to half of this, and cameras and lidars send large ones. */
const QUEUE_BYTES = 128 << 20;
/** How long a server has to name its topics before one that was asked for counts as missing. */
const FIRST_TOPICS_MS = 2000;

interface Options extends OutputOptions {
  readonly topic?: readonly string[];
  readonly rosout?: boolean;
  readonly logTopic: string;
  readonly coordinator?: string | false;
  readonly logRoot?: string;
  readonly wait?: boolean;
}

export function addRecord(program: Command): void {
  const command = program
    .command("record")
    .description("Record a live source to MCAP, until Ctrl+C")
    .argument("<url>", "ws://…, rosbridge+ws://… or ros1://…")
    .option("--topic <name>", "only this topic (repeatable)", collect)
    .addOption(new Option("--rosout", "only the log, as foxglove.Log").conflicts("topic"))
    .option("--log-topic <name>", "for --rosout", "/rosout")
    .option("--coordinator <url>", "rotate when this server says so (default: the source)")
    .option("--no-coordinator", "never rotate")
    .option("--log-root <folder>", "rotate only to folders beneath this one")
    .option("--wait", "keep trying where the source cannot be reached at first");
  addOutputOptions(command, "recording, or rosout").action((address: string, options: Options) =>
    Run.until((run) => record(run, address, options)),
  );
}

async function record(run: Run, address: string, options: Options): Promise<void> {
  const { topic: topics, rosout, logTopic, coordinator = address, wait } = options;
  const { report } = run;
  for (const each of [address, coordinator]) if (each !== false) parseLiveAddress(each);
  // Before the file is made, so that a mistyped address leaves nothing behind.
  if (!wait) await reach(address);
  const recorder = await (rosout
    ? run.startRecorder(options, "rosout")
    : run.startRecorder(options, "recording", QUEUE_BYTES));

  const offered: RemoteChannel[] = [];
  const noteOffered: Select = (channel) => void offered.push(channel);
  const selects = [
    noteOffered,
    rosout ? recordingLogs(recorder, logTopic) : recordingTopics(recorder, topics),
  ];
  if (coordinator !== false) {
    // Another machine does not get to say where on this one files are made.
    const { logRoot = isOnThisMachine(coordinator) ? undefined : (options.outputDir ?? ".") } =
      options;
    const select = rotations(recorder, logRoot, report);
    if (coordinator === address) selects.unshift(select);
    else {
      const follower = new Subscriber(coordinator, { select, report });
      run.atEnd(() => follower.close());
    }
  }
  const subscriber = new Subscriber(address, {
    select: selectingAll(...selects),
    report,
    unpacks: topics !== undefined,
  });
  run.atEnd(() => subscriber.close());
  const wanted = rosout ? [logTopic] : (topics ?? []);
  setTimeout(() => doubtsAbout(wanted, offered, address).forEach(report), FIRST_TOPICS_MS).unref();
}

/** What would make the recording less than was meant, while there is time to start it again. */
function doubtsAbout(
  wanted: readonly string[],
  offered: readonly RemoteChannel[],
  address: string,
): Problem[] {
  const hasSchemas = offered.some((it) => carriesSchemas(it) && wanted.includes(it.topic));
  return [...new Set(wanted)].flatMap((topic): Problem | [] => {
    const channel = offered.find((it) => it.topic === topic);
    if (!channel)
      return {
        severity: "warning",
        message: `${address} has no topic ${topic}`,
        hint: "It is recorded once it appears",
      };
    if (hasSchemas || !carriesSnapshots(channel)) return [];
    return {
      severity: "warning",
      message: `The snapshots of ${topic} cannot be decoded without their schemas`,
      hint: `Add --topic ${offered.find(carriesSchemas)?.topic ?? "for their Schemas topic"}`,
    };
  });
}

export function recordingLogs(recorder: Recorder, topic: string): Select {
  return (channel) => {
    if (channel.topic !== topic) return undefined;
    const { encoding, schema, convert } = toLog(channel);
    const write = recorder.addChannel({ topic, encoding, schema });
    return (time, data) => write(time, convert(time, data)!);
  };
}

function recordingTopics(recorder: Recorder, topics: readonly string[] | undefined): Select {
  return (channel) => {
    if (topics && !topics.includes(channel.topic)) return undefined;
    return recorder.addChannel({ ...channel, isCarriedOver: carriesSchemas(channel) });
  };
}

async function reach(address: string): Promise<void> {
  const ignore = () => undefined;
  let probe: Subscriber | undefined;
  const failure = await new Promise<string | undefined>((onSettled) => {
    probe = new Subscriber(address, { select: ignore, report: ignore, onSettled });
  });
  probe?.close();
  if (failure) throw new Error(`${failure}. Add --wait to keep trying`);
}
