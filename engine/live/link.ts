// What a protocol has to provide. All that passes is plain data, so a link can lie behind a port.
import type { ParameterValue } from "@foxglove/extension";

import type { ConnectionGraph, Service } from "../../extensions-sdk/api/live";
import type { Problem } from "../problem";
import type { Channel, Schema, TimeSpan } from "../source/source";
import type { Nanos } from "../time";
import type { RobotCapabilities } from "./robot";

/** Its id is the link's own, and means nothing to the next link. */
export type RemoteChannel = Omit<Channel, "messageCount">;
export type ParameterValues = ReadonlyMap<string, ParameterValue>;

export interface ServerDescription {
  readonly profile?: string;
  /** Another one means another run of the robot or simulation. */
  readonly sessionId?: string;
  readonly capabilities: RobotCapabilities;
  /** What published messages may be encoded in. */
  readonly encodings: readonly string[];
  readonly hasAssets?: boolean;
  /** Set where the server's time need not keep pace with ours. */
  readonly hasOwnClock?: boolean;
  /** Set where the server plays a recording, and lets us control that. */
  readonly playbackSpan?: TimeSpan;
}

export interface Advertisement {
  readonly topic: string;
  readonly encoding: string;
  readonly schema: Schema;
  readonly isLatched: boolean;
}

export interface PlaybackRequest {
  readonly isPlaying: boolean;
  readonly speed: number;
  readonly seekTo?: Nanos;
}

export interface ServerPlayback {
  readonly status: "playing" | "paused" | "buffering" | "ended";
  readonly time: Nanos;
  readonly speed: number;
  readonly didSeek: boolean;
}

/** Each list replaces the last. */
export interface LinkListener {
  /** Comes first, and again if the server starts a new session. */
  ready(server: ServerDescription): void;
  channels(channels: readonly RemoteChannel[]): void;
  /** The bytes are the listener's to keep. */
  message(channelId: number, time: Nanos, data: Uint8Array): void;
  time(time: Nanos): void;
  services(services: readonly Service[]): void;
  parameters(parameters: ParameterValues): void;
  graph(graph: ConnectionGraph): void;
  playback(state: ServerPlayback): void;
  /** Shows a problem under an id for as long as this link lasts, or takes it away. */
  status(id: string, problem?: Problem): void;
  closed(reason: string): void;
}

/** One connection, from its opening to its loss. */
export interface Link {
  subscribe(channelId: number): void;
  unsubscribe(channelId: number): void;
  advertise(advertisement: Advertisement): Promise<void> | void;
  unadvertise(topic: string): void;
  /** `false` where it was dropped, because the connection cannot keep up. */
  publish(topic: string, message: unknown): Promise<boolean> | boolean;
  callService?(name: string, request: unknown): Promise<unknown>;
  setParameter?(name: string, value: ParameterValue): Promise<void> | void;
  fetchAsset?(uri: string): Promise<Uint8Array>;
  controlPlayback?(request: PlaybackRequest): void;
  close(): void;
}

export type OpenLink = (listener: LinkListener) => Link;

export const wallTime = (): Nanos => BigInt(Date.now()) * 1_000_000n;
