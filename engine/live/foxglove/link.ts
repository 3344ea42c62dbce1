import type { ParameterValue } from "@foxglove/extension";
import { FetchAssetStatus, FoxgloveClient } from "@foxglove/ws-protocol";

import { createEncoder, type Encode } from "../../codecs/encode";
import { stringifyExact } from "../../codecs/encode/json";
import { parseJson } from "../../codecs/json/parse";
import { messageOf } from "../../problem";
import { parseWith } from "../../rpc/guard";
import { bytesOf } from "../../util/bytes";
import { PendingCalls } from "../calls";
import type { Advertisement, Link, LinkListener, PlaybackRequest, RemoteChannel } from "../link";
import { isCongested, listenTo, type Socket } from "../socket";
import { describeServer } from "./describe-server";
import { GraphMirror } from "./graph";
import { ParameterMirror } from "./parameters";
import {
  channelSchema,
  serverMessageSchema,
  serviceSchema,
  type ServerMessage,
  type WireChannel,
} from "./server-messages";
import { Services } from "./services";
import {
  encodePlaybackRequest,
  parsePlaybackState,
  PLAYBACK_STATE_OPCODE,
  schemaFromWire,
  schemaToWire,
} from "./wire";

interface KnownChannel {
  readonly wire: WireChannel;
  readonly channel: RemoteChannel;
  subscriptionId?: number;
}

/** A connection to a Foxglove WebSocket server. */
export class FoxgloveLink implements Link {
  readonly #socket: Socket;
  readonly #listener: LinkListener;
  /** Is not shown JSON, whose 64-bit integers it would round, nor playback frames. */
  readonly #client: FoxgloveClient;
  readonly #services: Services;
  readonly #parameters: ParameterMirror;
  readonly #assets = new PendingCalls<Uint8Array>();
  readonly #byServerId = new Map<number | bigint, KnownChannel>();
  readonly #byId = new Map<number, KnownChannel>();
  readonly #subscriptions = new Map<number, number>();
  readonly #published = new Map<string, { id: number; encode: Encode }>();
  readonly #graph = new GraphMirror();
  #nextId = 1;

  constructor(socket: Socket, listener: LinkListener) {
    this.#socket = socket;
    this.#listener = listener;
    this.#client = new FoxgloveClient({ ws: socket as WebSocket });
    this.#services = new Services(this.#client);
    this.#parameters = new ParameterMirror(
      (message) => this.#send(message),
      (parameters) => listener.parameters(parameters),
    );
    this.#followBinaryFrames();
    const passToClient = socket.onmessage as (event: { data: Uint8Array }) => void;
    listenTo(socket, listener, (frame) => {
      if (typeof frame === "string")
        this.#receive(parseWith(serverMessageSchema, parseJson(frame)));
      else if (frame[0] !== PLAYBACK_STATE_OPCODE) passToClient({ data: frame });
      else listener.playback(parsePlaybackState(frame));
    });
  }

  subscribe(channelId: number): void {
    const known = this.#byId.get(channelId)!;
    const id = (known.subscriptionId = this.#nextId++);
    this.#subscriptions.set(id, channelId);
    this.#send({ op: "subscribe", subscriptions: [{ id, channelId: known.wire.id }] });
  }

  unsubscribe(channelId: number): void {
    const id = this.#byId.get(channelId)?.subscriptionId;
    if (id !== undefined && this.#subscriptions.delete(id)) this.#client.unsubscribe(id);
  }

  advertise({ topic, encoding, schema }: Advertisement): void {
    const encode = createEncoder(encoding, schema);
    const id = this.#nextId++;
    const { schema: text, ...wire } = schemaToWire(encoding, schema);
    const channel = { id, topic, ...wire, ...(wire.schemaEncoding && { schema: text }) };
    this.#send({ op: "advertise", channels: [channel] });
    this.#published.set(topic, { id, encode });
  }

  unadvertise(topic: string): void {
    const published = this.#published.get(topic);
    if (this.#published.delete(topic)) this.#client.unadvertise(published!.id);
  }

  publish(topic: string, message: unknown): boolean {
    const { id, encode } = this.#published.get(topic)!;
    if (isCongested(this.#socket)) return false;
    this.#client.sendMessage(id, encode(message));
    return true;
  }

  callService(name: string, request: unknown): Promise<unknown> {
    return this.#services.call(name, request);
  }

  setParameter(name: string, value: ParameterValue): void {
    this.#parameters.set(name, value);
  }

  fetchAsset(uri: string): Promise<Uint8Array> {
    return this.#assets.start(undefined, (id) => this.#client.fetchAsset(uri, id));
  }

  controlPlayback(request: PlaybackRequest): void {
    this.#socket.send(encodePlaybackRequest(request, String(this.#nextId++)));
  }

  close(): void {
    this.#parameters.stop();
    for (const calls of [this.#services.calls, this.#assets])
      calls.rejectAll("the connection was lost");
    this.#socket.close();
  }

  #send(message: object): void {
    this.#socket.send(stringifyExact(message));
  }

  #followBinaryFrames(): void {
    const client = this.#client;
    client.on("error", (error) => {
      throw error;
    });
    client.on("message", ({ subscriptionId, timestamp, data }) => {
      // Some are still on their way when a subscription ends.
      const channelId = this.#subscriptions.get(subscriptionId);
      if (channelId !== undefined) this.#listener.message(channelId, timestamp, bytesOf(data));
    });
    client.on("time", ({ timestamp }) => this.#listener.time(timestamp));
    client.on("serviceCallResponse", ({ callId, encoding, data }) =>
      this.#services.calls.resolve(callId, { encoding, data: bytesOf(data) }),
    );
    client.on("fetchAssetResponse", (answer) => {
      if (answer.status === FetchAssetStatus.ERROR)
        this.#assets.reject(answer.requestId, answer.error);
      else this.#assets.resolve(answer.requestId, bytesOf(answer.data).slice());
    });
  }

  #receive(message: ServerMessage): void {
    const listener = this.#listener;
    switch (message.op) {
      case "serverInfo":
        this.#greet(message);
        return;
      case "status": {
        const { level, message: text, id = text } = message;
        const severity = level > 1 ? "error" : "warning";
        // Level 0 is only information.
        const problem = { severity, message: `The server says: ${text}` } as const;
        listener.status(`server ${id}`, level > 0 ? problem : undefined);
        return;
      }
      case "removeStatus":
        message.statusIds.forEach((id) => listener.status(`server ${id}`));
        return;
      case "advertise":
        this.#takeEach("channel", message.channels, (it) =>
          this.#add(parseWith(channelSchema, it)),
        );
        this.#listChannels();
        return;
      case "unadvertise":
        for (const id of message.channelIds) this.#remove(id);
        this.#listChannels();
        return;
      case "advertiseServices":
        this.#takeEach("service", message.services, (it) =>
          this.#services.add(parseWith(serviceSchema, it)),
        );
        listener.services(this.#services.list());
        return;
      case "unadvertiseServices":
        this.#services.remove(message.serviceIds);
        listener.services(this.#services.list());
        return;
      case "serviceCallFailure":
        this.#services.calls.reject(message.callId, message.message);
        return;
      case "parameterValues":
        this.#parameters.receive(message);
        return;
      case "connectionGraphUpdate":
        listener.graph(this.#graph.update(message));
        return;
    }
  }

  #greet(info: ServerMessage<"serverInfo">): void {
    const can = (capability: string) => info.capabilities.includes(capability);
    const server = describeServer(info);
    this.#services.encodings = server.encodings;
    this.#listener.ready(server);
    if (can("parameters")) this.#parameters.start(can("parametersSubscribe"));
    if (can("connectionGraph")) this.#client.subscribeConnectionGraph();
  }

  #takeEach(kind: string, items: readonly unknown[], take: (item: unknown) => void): void {
    for (const item of items) {
      try {
        take(item);
      } catch (error) {
        const message = `The server advertised a malformed ${kind}: ${messageOf(error)}`;
        this.#listener.status(message, { severity: "warning", message });
      }
    }
  }

  #add(wire: WireChannel): void {
    const before = this.#byServerId.get(wire.id);
    if (before && stringifyExact(before.wire) === stringifyExact(wire)) return;
    if (before) this.unsubscribe(before.channel.id);
    this.#remove(wire.id);
    const channel = {
      id: this.#nextId++,
      topic: wire.topic,
      encoding: wire.encoding,
      schema: schemaFromWire(wire),
      metadata: new Map(Object.entries(wire.metadata ?? {})),
    };
    const known = { wire, channel };
    this.#byServerId.set(wire.id, known);
    this.#byId.set(channel.id, known);
  }

  #remove(serverId: number | bigint): void {
    const known = this.#byServerId.get(serverId);
    if (!known) return;
    this.#byServerId.delete(serverId);
    this.#byId.delete(known.channel.id);
    if (known.subscriptionId !== undefined) this.#subscriptions.delete(known.subscriptionId);
  }

  #listChannels(): void {
    this.#listener.channels(Array.from(this.#byId.values(), ({ channel }) => channel));
  }
}
