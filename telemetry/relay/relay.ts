import { CHANNEL_NAME_KEY, DATA_TAMER } from "../../engine/data-tamer/ros-messages";
import { transcoderFor } from "../../engine/data-tamer/transcode";
import type { RemoteChannel } from "../../engine/live/link";
import type { ReportProblem } from "../../engine/problem";
import type { Recorder } from "../record/recorder";
import type { TelemetryServer } from "../server/server";
import type { Receive, Select } from "../subscriber";
import { toGeoJson, toLocationFix, toLog, type Conversion } from "./conversions";
import { Outlet } from "./outlet";

/** Times are in seconds. A time-to-live of 0 is for ever. */
export interface RelaySettings {
  /** DataTamer channels become JSON, not Protobuf. */
  readonly json?: boolean;
  readonly prefix: string;
  readonly locationPrefix: string;
  readonly geojsonPrefix: string;
  readonly logTopic: string;
  readonly ttl: number;
  readonly gpsTtl: number;
  readonly pathTtl: number;
  readonly ttlCheck: number;
}

interface Route extends Conversion {
  readonly topic: string;
  readonly ttlSeconds: number;
  readonly kind: "snapshots" | "map" | "log";
}

/** Serves a live source's DataTamer, GPS, path and log topics as plain Foxglove channels. */
export class Relay {
  readonly #server: TelemetryServer;
  readonly #settings: RelaySettings;
  readonly #report: ReportProblem;
  readonly #mapRecorder: Recorder | undefined;
  readonly #outlets: Outlet[] = [];
  /** The source's topic behind each DataTamer channel's name. */
  readonly #owners = new Map<string, string>();
  readonly #sweeping: NodeJS.Timeout;

  constructor(
    server: TelemetryServer,
    settings: RelaySettings,
    report: ReportProblem,
    mapRecorder?: Recorder,
  ) {
    this.#server = server;
    this.#settings = settings;
    this.#report = report;
    this.#mapRecorder = mapRecorder;
    const sweep = () => this.#outlets.forEach((outlet) => outlet.closeIfIdle());
    this.#sweeping = setInterval(sweep, settings.ttlCheck * 1000);
  }

  readonly select: Select = (channel) => {
    const route = this.#routeOf(channel);
    return route && this.#connect(route);
  };

  close(): void {
    clearInterval(this.#sweeping);
  }

  #connect({ topic, encoding, schema, convert, ttlSeconds, kind }: Route): Receive {
    const channel = { topic, encoding, schema };
    const outlet = new Outlet(this.#server, { ...channel, ttlSeconds, isLatched: kind !== "log" });
    const record = kind === "map" ? this.#mapRecorder?.addChannel(channel) : undefined;
    this.#outlets.push(outlet);
    return (time, data) => {
      const converted = convert(time, data);
      if (!converted) return;
      outlet.send(time, converted);
      record?.(time, converted);
    };
  }

  #routeOf(channel: RemoteChannel): Route | undefined {
    const { topic } = channel;
    const { logTopic, locationPrefix, geojsonPrefix, gpsTtl, pathTtl } = this.#settings;
    if (channel.encoding === DATA_TAMER) return this.#snapshotRoute(channel);
    if (topic === logTopic) return { ...toLog(channel), topic, ttlSeconds: 0, kind: "log" };
    const [fix, path] = [toLocationFix(channel), toGeoJson(channel)];
    if (fix)
      return { ...fix, topic: under(locationPrefix, topic), ttlSeconds: gpsTtl, kind: "map" };
    return (
      path && { ...path, topic: under(geojsonPrefix, topic), ttlSeconds: pathTtl, kind: "map" }
    );
  }

  #snapshotRoute({ topic, schema, metadata }: RemoteChannel): Route {
    const { json, prefix, ttl } = this.#settings;
    const warn = (message: string) => this.#report({ severity: "warning", message });
    const { transcode, ...written } = transcoderFor(schema, json ? "json" : "protobuf", warn);
    const name = metadata?.get(CHANNEL_NAME_KEY) ?? topic;
    if (!this.#owners.has(name)) this.#owners.set(name, topic);
    return {
      ...written,
      convert: (_time, data) => transcode(data),
      // Two nodes can each have a channel of one name, and their values must not mix.
      topic: under(prefix, this.#owners.get(name) === topic ? name : topic),
      ttlSeconds: ttl,
      kind: "snapshots",
    };
  }
}

const under = (prefix: string, topic: string) =>
  prefix === "" ? topic : `${prefix.replace(/\/$/, "")}/${topic.replace(/^\//, "")}`;
