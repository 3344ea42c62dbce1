import { decodeBytes, type Codec } from "../../engine/codecs/codec";
import { parseJson } from "../../engine/codecs/json/parse";
import { createCodec } from "../../engine/codecs/registry";
import {
  encodePlaybackState,
  parsePlaybackRequest,
  PLAYBACK_REQUEST_OPCODE,
  schemaFromWire,
} from "../../engine/live/foxglove/wire";
import { messageOf } from "../../engine/problem";
import { describeIssue } from "../../engine/rpc/guard";
import { textOf, viewOf } from "../../engine/util/bytes";
import type { OfferedChannel } from "./channel";
import {
  assetFrame,
  CLIENT_OPCODES,
  clientMessageSchema,
  parseCall,
  responseFrame,
  type ClientChannel,
  type ClientMessage,
} from "./frames";
import type { ServerOptions } from "./options";
import type { ParameterTable } from "./parameters";
import type { Peer } from "./peer";
import type { OfferedService } from "./service";

const MOST_CLIENT_CHANNELS = 256;
/** A robot's model asks for all its meshes at once, so assets wait their turn instead of failing. */
const ASSETS_AT_ONCE = 4;
const MOST_WAITING_ASSETS = 1024;
const LONGEST_URI = 4096;

/** What a server offers to all its clients. */
export interface Offerings {
  readonly options: ServerOptions;
  readonly channels: ReadonlyMap<number, OfferedChannel>;
  readonly services: ReadonlyMap<number, OfferedService>;
  readonly parameters: ParameterTable;
  broadcast(message: Uint8Array | object): void;
}

/** Serves what one client asks for. A bad request gets a status, and the connection stays. */
export class Requests {
  readonly #peer: Peer;
  readonly #offers: Offerings;
  readonly #subscriptions = new Map<number, OfferedChannel>();
  readonly #published = new Map<number, ClientChannel & { codec?: Codec }>();
  readonly #waitingAssets: ClientMessage<"fetchAsset">[] = [];
  #loadingAssets = 0;

  constructor(peer: Peer, offers: Offerings) {
    this.#peer = peer;
    this.#offers = offers;
    peer.signal.addEventListener("abort", () => {
      for (const channel of this.#subscriptions.values()) channel.subscribers.delete(peer);
      this.#waitingAssets.length = 0;
    });
  }

  receive(frame: Uint8Array, isBinary: boolean): void {
    try {
      if (isBinary) this.#serveBinary(frame);
      else {
        const parsed = clientMessageSchema.safeParse(parseJson(textOf(frame)));
        if (!parsed.success) throw new Error(describeIssue(parsed.error));
        this.#serve(parsed.data);
      }
    } catch (error) {
      this.#peer.sendStatus("error", `A request was refused: ${messageOf(error)}`);
    }
  }

  #serve(message: ClientMessage): void {
    const peer = this.#peer;
    const { parameters } = this.#offers;
    switch (message.op) {
      case "subscribe":
        for (const { id, channelId } of message.subscriptions) this.#subscribe(id, channelId);
        break;
      case "unsubscribe":
        for (const id of message.subscriptionIds) {
          this.#subscriptions.get(id)?.subscribers.delete(peer);
          this.#subscriptions.delete(id);
        }
        break;
      case "advertise":
        for (const channel of message.channels) this.#acceptChannel(channel);
        break;
      case "unadvertise":
        for (const id of message.channelIds) this.#published.delete(id);
        break;
      case "getParameters":
        parameters.answer(peer, message.parameterNames, message.id);
        break;
      case "setParameters":
        peer.call(() => parameters.change(peer, message));
        break;
      case "subscribeParameterUpdates":
      case "unsubscribeParameterUpdates":
        parameters.follow(peer, message.parameterNames, message.op === "subscribeParameterUpdates");
        break;
      case "fetchAsset":
        if (this.#waitingAssets.length >= MOST_WAITING_ASSETS || message.uri.length > LONGEST_URI)
          peer.send(assetFrame(message.requestId, "too much has been asked for"));
        else this.#waitingAssets.push(message);
        void this.#loadAssets();
    }
  }

  #serveBinary(frame: Uint8Array): void {
    const { playback } = this.#offers.options;
    if (frame[0] === CLIENT_OPCODES.publish) this.#publish(frame);
    else if (frame[0] === CLIENT_OPCODES.call) this.#call(frame);
    else if (frame[0] === PLAYBACK_REQUEST_OPCODE && playback) {
      const request = parsePlaybackRequest(frame);
      this.#offers.broadcast(encodePlaybackState(playback.onRequest(request), request.id));
    } else throw new Error(`the opcode ${String(frame[0])} is not supported`);
  }

  #subscribe(id: number, channelId: number): void {
    const channel = this.#offers.channels.get(channelId);
    if (!channel) this.#peer.sendStatus("warning", `There is no channel ${channelId}`);
    else if (channel.subscribers.has(this.#peer) || this.#subscriptions.get(id)?.hasSubscribers)
      this.#peer.sendStatus("warning", `Subscription ${id} repeats another, and was ignored`);
    else {
      this.#subscriptions.set(id, channel);
      channel.subscribe(this.#peer, id);
    }
  }

  #acceptChannel(channel: ClientChannel): void {
    const { onPublish, encodings = ["json"] } = this.#offers.options;
    if (!onPublish) throw new Error("this server takes no messages");
    if (!encodings.includes(channel.encoding))
      throw new Error(`${channel.topic} has to be in ${encodings.join(" or ")}`);
    if (this.#published.size >= MOST_CLIENT_CHANNELS)
      throw new Error(`a client can advertise ${MOST_CLIENT_CHANNELS} channels at most`);
    this.#published.set(channel.id, channel);
  }

  #publish(frame: Uint8Array): void {
    const channel = this.#published.get(viewOf(frame).getUint32(1, true));
    if (!channel) throw new Error("that channel has not been advertised");
    const { topic, encoding, schemaName } = channel;
    const data = frame.subarray(5);
    const decode = () =>
      decodeBytes((channel.codec ??= createCodec(encoding, schemaFromWire(channel))), data);
    const message = { topic, encoding, schemaName, data, decode };
    this.#peer.call(() => this.#offers.options.onPublish?.(message, this.#peer));
  }

  #call(frame: Uint8Array): void {
    const peer = this.#peer;
    const call = parseCall(frame);
    const { serviceId, callId } = call;
    peer.call(
      async () => {
        const service = this.#offers.services.get(serviceId);
        if (!service) throw new Error(`there is no service ${serviceId}`);
        await peer.sendAnswer(responseFrame({ ...call, data: await service.answer(call, peer) }));
      },
      (message) => peer.send({ op: "serviceCallFailure", serviceId, callId, message }),
    );
  }

  async #loadAssets(): Promise<void> {
    if (this.#loadingAssets >= ASSETS_AT_ONCE) return;
    this.#loadingAssets++;
    const { onAsset } = this.#offers.options;
    for (let request; (request = this.#waitingAssets.shift());) {
      let result;
      try {
        result = (await onAsset?.(request.uri, this.#peer)) ?? "this server has no assets";
      } catch (error) {
        result = messageOf(error);
      }
      await this.#peer.sendAnswer(assetFrame(request.requestId, result));
    }
    this.#loadingAssets--;
  }
}
