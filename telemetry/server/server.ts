import { randomUUID } from "node:crypto";
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";

import { WebSocketServer, type WebSocket } from "ws";

import { encodePlaybackState, SUBPROTOCOLS } from "../../engine/live/foxglove/wire";
import type { ServerPlayback } from "../../engine/live/link";
import { messageOf } from "../../engine/problem";
import { toTime, type Nanos } from "../../engine/time";
import { APP_ORIGIN } from "../../preload/bridge";
import { OfferedChannel } from "./channel";
import { timeFrame } from "./frames";
import type {
  ChannelOptions,
  ServerChannel,
  ServerOptions,
  ServiceOptions,
  StatusLevel,
} from "./options";
import { ParameterTable } from "./parameters";
import { Peer } from "./peer";
import { Requests } from "./requests";
import { offerService, type OfferedService } from "./service";

const LARGEST_REQUEST_BYTES = 32 << 20;
const FORBIDDEN = 403;

/** The robot's side of the Foxglove WebSocket protocol. */
export class TelemetryServer {
  readonly parameters: Pick<ParameterTable, "get" | "set">;
  readonly #options: ServerOptions;
  readonly #sockets: WebSocketServer;
  readonly #peers = new Set<Peer>();
  readonly #channels = new Map<number, OfferedChannel>();
  readonly #services = new Map<number, OfferedService>();
  #sessionId = randomUUID();
  #nextId = 1;

  static async start(options: ServerOptions = {}): Promise<TelemetryServer> {
    const server = new TelemetryServer(options);
    await once(server.#sockets, "listening").catch((error: unknown) => {
      const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
      const reason = isTaken ? "another program is using it" : messageOf(error);
      throw new Error(`Cannot listen on port ${server.#sockets.options.port!}: ${reason}`);
    });
    return server;
  }

  private constructor(options: ServerOptions) {
    const { host = "127.0.0.1", port = 8765, allowedOrigins = [] } = options;
    const origins = [undefined, APP_ORIGIN, ...allowedOrigins];
    const parameters = new ParameterTable(options);
    this.#options = options;
    this.parameters = parameters;
    this.#sockets = new WebSocketServer({
      host,
      port,
      maxPayload: LARGEST_REQUEST_BYTES,
      // Any page in a browser can open a socket to loopback.
      verifyClient: ({ origin }, decide) => decide(origins.includes(origin), FORBIDDEN),
      handleProtocols: (offered) => SUBPROTOCOLS.find((name) => offered.has(name)) ?? false,
    });
    this.#sockets.on("connection", (socket, request) => this.#welcome(socket, request, parameters));
  }

  get url(): string {
    const { address, family, port } = this.#sockets.address() as AddressInfo;
    return `ws://${family === "IPv6" ? `[${address}]` : address}:${port}`;
  }

  addChannel(options: ChannelOptions): ServerChannel {
    const id = this.#nextId++;
    const channel = new OfferedChannel(id, options, () => {
      channel.subscribers.clear();
      if (this.#channels.delete(id)) this.#broadcast({ op: "unadvertise", channelIds: [id] });
    });
    this.#channels.set(id, channel);
    this.#broadcast({ op: "advertise", channels: [channel.wire] });
    return channel;
  }

  /** Gives the function that withdraws it. */
  addService(options: ServiceOptions): () => void {
    const id = this.#nextId++;
    const service = offerService(id, options);
    this.#services.set(id, service);
    this.#broadcast({ op: "advertiseServices", services: [service.wire] });
    return () => {
      if (this.#services.delete(id))
        this.#broadcast({ op: "unadvertiseServices", serviceIds: [id] });
    };
  }

  sendStatus(level: StatusLevel, message: string, id?: string): void {
    for (const peer of this.#peers) peer.sendStatus(level, message, id);
  }

  removeStatus(id: string): void {
    this.#broadcast({ op: "removeStatus", statusIds: [id] });
  }

  sendTime(time: Nanos): void {
    for (const peer of this.#peers) if (!peer.isBehind) peer.sendData(timeFrame(time));
  }

  sendPlayback(state: ServerPlayback): void {
    this.#broadcast(encodePlaybackState(state));
  }

  /** Makes clients forget what they have received. */
  newSession(): void {
    this.#sessionId = randomUUID();
    this.#broadcast(this.#info());
  }

  async close(): Promise<void> {
    for (const socket of this.#sockets.clients) socket.terminate();
    await new Promise((closed) => this.#sockets.close(closed));
  }

  #welcome(socket: WebSocket, request: IncomingMessage, parameters: ParameterTable): void {
    const options = this.#options;
    const peer = new Peer(socket, request.socket, options);
    const requests = new Requests(peer, {
      options,
      parameters,
      channels: this.#channels,
      services: this.#services,
      broadcast: (message) => this.#broadcast(message),
    });
    this.#peers.add(peer);
    socket.on("close", () => this.#peers.delete(peer));
    socket.on("message", (frame, isBinary) => requests.receive(frame as Buffer, isBinary));

    const wires = (offers: Map<number, { wire: object }>) =>
      [...offers.values()].map((it) => it.wire);
    peer.send(this.#info());
    if (options.playback) peer.send(encodePlaybackState(options.playback.state()));
    peer.send({ op: "advertise", channels: wires(this.#channels) });
    peer.send({ op: "advertiseServices", services: wires(this.#services) });
  }

  #info(): object {
    const { name = "Sightline", encodings = ["json"], metadata, playback, ...rest } = this.#options;
    const can = {
      services: true,
      clientPublish: rest.onPublish,
      parameters: rest.parameters,
      parametersSubscribe: rest.parameters,
      assets: rest.onAsset,
      time: rest.hasClock,
      playbackControl: playback,
    };
    return {
      op: "serverInfo",
      name,
      capabilities: Object.entries(can).flatMap(([capability, has]) => (has ? capability : [])),
      supportedEncodings: encodings,
      metadata,
      sessionId: this.#sessionId,
      dataStartTime: playback && toTime(playback.span.start),
      dataEndTime: playback && toTime(playback.span.end),
    };
  }

  #broadcast(message: Uint8Array | object): void {
    for (const peer of this.#peers) peer.send(message);
  }
}
