import { InvalidArgumentError, type Command } from "commander";

import { parseLiveAddress } from "../../engine/live/address";
import { Coordinator, TelemetryServer } from "../../telemetry";
import type { Recorder } from "../../telemetry/record/recorder";
import { Relay, type RelaySettings } from "../../telemetry/relay/relay";
import { isOnThisMachine } from "../../telemetry/rotation/follow";
import { selectingAll, Subscriber } from "../../telemetry/subscriber";
import { addListenOptions, type ListenOptions } from "../server-options";
import { recordingLogs } from "./record";
import { addOutputOptions, Run, say, type OutputOptions } from "./run";

/** A timer cannot wait much longer. */
const LONGEST_CHECK_SECONDS = 2_000_000;
const ALL_INTERFACES = ["0.0.0.0", "::"];

export interface RelayOptions extends RelaySettings, ListenOptions, OutputOptions {
  readonly record?: boolean;
  readonly coordinator: boolean;
  readonly logRoot?: string;
}

export function addRelay(program: Command): void {
  const command = program
    .command("relay")
    .description("Serve a live source's DataTamer, GPS, path and log topics to any Foxglove client")
    .argument("<url>", "ws://…, rosbridge+ws://… or ros1://…");
  addRelayOptions(command).action((address: string, options: RelayOptions) =>
    Run.until((run) => startRelay(run, address, options)),
  );
}

export function addRelayOptions(command: Command): Command {
  addListenOptions(command)
    .option("--json", "serve DataTamer channels as JSON, not Protobuf")
    .option("--prefix <topic>", "of DataTamer channels", "")
    .option("--location-prefix <topic>", "of GPS fixes", "/locations")
    .option("--geojson-prefix <topic>", "of paths", "/geojson")
    .option("--log-topic <name>", "to serve as foxglove.Log", "/rosout")
    .option(
      "--ttl <seconds>",
      "after which an idle DataTamer channel closes; 0 is never",
      parseSeconds,
      900,
    )
    .option("--gps-ttl <seconds>", "the same for GPS", parseSeconds, 30)
    .option("--path-ttl <seconds>", "the same for paths", parseSeconds, 0)
    .option("--ttl-check <seconds>", "how often to look for idle channels", parsePeriod, 30)
    .option("--no-coordinator", "do not offer the rotate service")
    .option("--log-root <folder>", "clients can rotate only within it (default: --output-dir)")
    .optionsGroup("Recording:")
    .option("--record", "write the location and GeoJSON channels to MCAP");
  return addOutputOptions(command, "locations");
}

/** With `logs`, it records the log too. */
export async function startRelay(
  run: Run,
  address: string,
  options: RelayOptions,
  logs?: OutputOptions,
): Promise<void> {
  const { host, port, allowOrigin: allowedOrigins, outputDir = ".", logRoot = outputDir } = options;
  const { report } = run;
  if (wouldListenAt(address, options))
    throw new Error(`The source is on port ${port} itself; give the relay another with --port`);
  const server = await TelemetryServer.start({
    name: "Sightline relay",
    host,
    port,
    allowedOrigins,
  });
  run.atEnd(() => server.close());
  const coordinator = options.coordinator ? new Coordinator(server, { root: logRoot }) : undefined;

  async function startRecorder(output: OutputOptions, base: string): Promise<Recorder> {
    const recorder = await run.startRecorder({ outputDir: logRoot, ...output }, base);
    await coordinator?.add(recorder);
    return recorder;
  }
  const mapRecorder = options.record ? await startRecorder(options, "locations") : undefined;
  const relay = new Relay(server, options, report, mapRecorder);
  run.atEnd(() => relay.close());
  const selects = [relay.select];
  if (logs) selects.push(recordingLogs(await startRecorder(logs, "rosout"), options.logTopic));

  const subscriber = new Subscriber(address, {
    select: selectingAll(...selects),
    report,
    unpacks: true,
  });
  run.atEnd(() => subscriber.close());
  say(`Serving on ${server.url}`);
}

/** A relay that starts before its source would take that one's port, and connect to itself. */
function wouldListenAt(address: string, { host, port }: ListenOptions): boolean {
  const source = new URL(parseLiveAddress(address).url);
  if (Number(source.port) !== port) return false;
  if (ALL_INTERFACES.includes(host) && isOnThisMachine(address)) return true;
  const addressesOf = (name: string) => (name === "localhost" ? ["127.0.0.1", "::1"] : [name]);
  const own = addressesOf(host);
  return addressesOf(source.hostname.replace(/[[\]]/g, "")).some((it) => own.includes(it));
}

function parseSeconds(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds, 0 or more.");
}

function parsePeriod(text: string): number {
  if (Number(text) > 0 && Number(text) <= LONGEST_CHECK_SECONDS) return Number(text);
  throw new InvalidArgumentError(
    `It must be a number of seconds, above 0 and up to ${LONGEST_CHECK_SECONDS}.`,
  );
}
