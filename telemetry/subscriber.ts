import { WebSocket } from "ws";

import { unpackingSnapshots } from "../engine/data-tamer/unpack-link";
import { linkTo } from "../engine/live/connect";
import type { Link, LinkListener, RemoteChannel } from "../engine/live/link";
import { Reconnecting } from "../engine/live/reconnecting";
import type { Socket } from "../engine/live/socket";
import { messageOf, reportingOnce, type ReportProblem } from "../engine/problem";
import type { Nanos } from "../engine/time";
import { toBase64 } from "../engine/util/bytes";
import { Ros1Link } from "../local/ros1/link";
import { SOCKET_OPTIONS, whenSilent } from "../local/socket-relay";

/** The bytes are the receiver's to keep. What it throws costs that message, which is counted. */
export type Receive = (time: Nanos, data: Uint8Array) => void;
/** Is asked once about each channel, however often that is advertised. Nothing means no. */
export type Select = (channel: RemoteChannel) => Receive | undefined;

export interface SubscriberOptions {
  readonly select: Select;
  readonly report: ReportProblem;
  /** Also offers the DataTamer channels within `Snapshot` topics. */
  readonly unpacks?: boolean;
  readonly onServices?: (names: readonly string[], link: Link) => void;
  /** The first attempt has succeeded, or has failed for this reason. Attempts go on either way. */
  readonly onSettled?: (failure?: string) => void;
}

interface Selected {
  readonly topic: string;
  readonly receive: Receive;
  skipped: number;
}

/** Takes chosen channels from any live source, as they come: unbuffered, and with their own times. */
export class Subscriber {
  readonly #address: string;
  readonly #options: SubscriberOptions;
  readonly #connection: Reconnecting;
  readonly #byIdentity = new Map<string, Selected | undefined>();
  #byId = new Map<number, Selected | undefined>();
  #state: "new" | "connected" | "lost" | "closed" = "new";

  /** Throws where the address is none. */
  constructor(address: string, options: SubscriberOptions) {
    this.#address = address;
    this.#options = options;
    const open = linkTo(address, {
      createSocket,
      ros1: (url) => (listener) => new Ros1Link(url, listener),
    });
    this.#connection = new Reconnecting(
      options.unpacks ? unpackingSnapshots(open, { usesSnapshotTime: true }) : open,
      this.#listener(),
    );
  }

  close(): void {
    this.#state = "closed";
    this.#connection.close();
    for (const selected of this.#byIdentity.values()) {
      if (!selected || selected.skipped < 2) continue;
      const message = `${selected.topic}: ${selected.skipped} messages were skipped in all`;
      this.#options.report({ severity: "warning", message });
    }
    this.#byIdentity.clear();
  }

  #listener(): LinkListener {
    const { report, onServices, onSettled } = this.#options;
    const reportOnce = reportingOnce(report);
    const ignore = () => undefined;
    return {
      ready: () => {
        if (this.#state === "new") onSettled?.();
        if (this.#state === "lost")
          report({ severity: "warning", message: `${this.#address} answers now` });
        if (this.#state !== "closed") this.#state = "connected";
      },
      channels: (channels) => this.#subscribe(channels),
      message: (id, time, data) => {
        const selected = this.#byId.get(id);
        try {
          selected?.receive(time, data);
        } catch (error) {
          const message = `${selected!.topic} has messages that are skipped: ${messageOf(error)}`;
          if (selected!.skipped++ === 0) report({ severity: "warning", message });
        }
      },
      services: (services) =>
        onServices?.(
          services.map(({ name }) => name),
          this.#connection.link!,
        ),
      status: (_id, problem) => problem && reportOnce({ ...problem, severity: "warning" }),
      closed: (reason) => {
        const failure = `Cannot reach ${this.#address}: ${reason}`;
        this.#byId = new Map();
        if (this.#state === "new") onSettled?.(failure);
        if (this.#state === "closed" || this.#state === "lost") return;
        this.#state = "lost";
        report({ severity: "warning", message: failure, hint: "Trying again" });
      },
      time: ignore,
      parameters: ignore,
      graph: ignore,
      playback: ignore,
    };
  }

  #subscribe(channels: readonly RemoteChannel[]): void {
    const before = this.#byId;
    this.#byId = new Map(
      channels.map((it) => [it.id, before.has(it.id) ? before.get(it.id) : this.#select(it)]),
    );
    for (const [id, selected] of this.#byId)
      if (selected && !before.has(id)) this.#connection.link?.subscribe(id);
  }

  #select(channel: RemoteChannel): Selected | undefined {
    const { topic, encoding, schema } = channel;
    const identity = JSON.stringify([
      topic,
      encoding,
      schema?.name,
      schema && toBase64(schema.data),
    ]);
    if (this.#byIdentity.has(identity)) return this.#byIdentity.get(identity);
    let receive;
    try {
      receive = this.#options.select(channel);
    } catch (error) {
      this.#options.report({
        severity: "warning",
        message: `${topic} is left out: ${messageOf(error)}`,
      });
    }
    const selected = receive && { topic, receive, skipped: 0 };
    this.#byIdentity.set(identity, selected);
    return selected;
  }
}

/** One `Select` for several users of a connection. */
export function selectingAll(...selects: readonly Select[]): Select {
  return (channel) => {
    const receivers = selects.flatMap((select) => select(channel) ?? []);
    return receivers.length > 1
      ? (time, data) => receivers.forEach((it) => it(time, data))
      : receivers[0];
  };
}

function createSocket(url: string, protocols: string[]): Socket {
  const socket = new WebSocket(url, protocols, SOCKET_OPTIONS);
  whenSilent(socket, () => socket.terminate());
  // A farewell to a peer that has gone would keep the process alive for half a minute.
  socket.close = () => socket.terminate();
  return socket as unknown as Socket;
}
