import type { ParameterValue } from "@foxglove/extension";

import type { PlaybackRequest, ServerPlayback } from "../../engine/live/link";
import type { Schema, TimeSpan } from "../../engine/source/source";
import type { Nanos } from "../../engine/time";

export type StatusLevel = "info" | "warning" | "error";
type Answer<Value> = Value | Promise<Value>;

export interface Client {
  /** Aborted when the client leaves. */
  readonly signal: AbortSignal;
  /** A status with an id replaces the last one with that id. */
  sendStatus(level: StatusLevel, message: string, id?: string): void;
}

export interface ChannelOptions {
  readonly topic: string;
  readonly encoding: string;
  readonly schema?: Schema;
  readonly metadata?: ReadonlyMap<string, string>;
  /** Each new subscriber is sent the last message. */
  readonly latched?: boolean;
  readonly onSubscribe?: (client: Client) => Answer<void>;
}

export interface ServerChannel {
  readonly hasSubscribers: boolean;
  /** To all subscribers, or to one. The bytes are copied. `false` where a slow one missed it. */
  send(time: Nanos, data: Uint8Array, to?: Client): boolean;
  remove(): void;
}

export interface ServiceOptions {
  readonly name: string;
  readonly type?: string;
  /** `json` by default, which needs no schemas. */
  readonly encoding?: string;
  readonly requestSchema?: Schema;
  readonly responseSchema?: Schema;
  /** Takes and gives decoded messages. What it throws becomes the call's failure. */
  readonly handler: (request: unknown, client: Client) => unknown;
}

export interface Published {
  readonly topic: string;
  readonly encoding: string;
  readonly schemaName: string;
  readonly data: Uint8Array;
  /** Throws where the client gave no usable schema. */
  decode(): unknown;
}

export interface ServerOptions {
  readonly name?: string;
  /** 127.0.0.1 by default. */
  readonly host?: string;
  /** 8765 by default; 0 takes a free one. */
  readonly port?: number;
  /** Web pages that may connect. Sightline, and programs that send no origin, always may. */
  readonly allowedOrigins?: readonly string[];
  /** What clients may publish and call in. `json` by default. */
  readonly encodings?: readonly string[];
  readonly metadata?: Readonly<Record<string, string>>;
  /** Set where `sendTime` is used. */
  readonly hasClock?: boolean;
  /** For each client. 32 by default. */
  readonly mostCalls?: number;
  /** Beyond this, a slow client misses messages. 16 MiB by default. */
  readonly mostUnsentBytes?: number;
  /** Lets clients publish. */
  readonly onPublish?: (message: Published, client: Client) => Answer<void>;
  /** Offers parameters, starting with these. */
  readonly parameters?: Readonly<Record<string, ParameterValue>>;
  /** Called before a client's change is made. It refuses the change by throwing. */
  readonly onSetParameter?: (name: string, value: ParameterValue, client: Client) => Answer<void>;
  /** Offers assets. */
  readonly onAsset?: (uri: string, client: Client) => Answer<Uint8Array>;
  /** Offers playback control. */
  readonly playback?: {
    readonly span: TimeSpan;
    state(): ServerPlayback;
    onRequest(request: PlaybackRequest): ServerPlayback;
  };
}
