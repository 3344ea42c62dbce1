import type { Service } from "../../../extensions-sdk/api/live";
import type { ValueType } from "../../../extensions-sdk/api/value-type";
import { decodeCbor } from "../../codecs/cbor";
import { conform } from "../../codecs/encode/conform";
import { stringifyExact } from "../../codecs/encode/json";
import { parseJson } from "../../codecs/json/parse";
import { createCodec } from "../../codecs/registry";
import type { RosVersion } from "../../codecs/ros/msg-text";
import { messageOf } from "../../problem";
import { fromTime } from "../../time";
import { bytesOf, encodeText, viewOf } from "../../util/bytes";
import { getField } from "../../util/values";
import { UNKNOWN } from "../../value-type";
import { PendingCalls } from "../calls";
import {
  wallTime,
  type Advertisement,
  type Link,
  type LinkListener,
  type RemoteChannel,
} from "../link";
import { isCongested, listenTo, type Socket } from "../socket";
import { Rosapi, type TopicListing } from "./rosapi";
import { withRosTimes } from "./types";

/** Rosbridge announces nothing, so topics and services have to be asked for. */
const LIST_EVERY_MS = 3000;
const ROSAPI_HINT =
  "Start rosbridge with its launch file, which starts rosapi too: " +
  "ros2 launch rosbridge_server rosbridge_websocket_launch.xml, or " +
  "roslaunch rosbridge_server rosbridge_websocket.launch";

/** A connection to rosbridge, for ROS 1 or 2. */
export class RosbridgeLink implements Link {
  readonly #socket: Socket;
  readonly #listener: LinkListener;
  readonly #calls = new PendingCalls<unknown>();
  readonly #rosapi = new Rosapi((service, args) => this.#call(service, args));
  readonly #published = new Map<string, ValueType>();
  readonly #subscribed = new Map<number, string>();
  #channels = new Map<string, { channel: RemoteChannel; signature: string }>();
  #services: readonly Service[] = [];
  #version: RosVersion | undefined;
  #greetedAs: RosVersion | "unknown" | undefined;
  #nextId = 0;
  #nextListing: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(socket: Socket, listener: LinkListener) {
    this.#socket = socket;
    this.#listener = listener;
    listenTo(socket, listener, (frame) =>
      this.#receive(
        typeof frame === "string" ? parseJson(frame) : decodeCbor(viewOf(frame), 0, frame.length),
      ),
    );
    socket.onopen = () => void this.#list();
  }

  subscribe(channelId: number): void {
    const { channel } = [...this.#channels.values()].find((it) => it.channel.id === channelId)!;
    const { topic, schema, encoding } = channel;
    const compression = encoding === "json" ? "none" : "cbor-raw";
    this.#subscribed.set(channelId, topic);
    this.#send({ op: "subscribe", id: `s${channelId}`, topic, type: schema?.name, compression });
  }

  unsubscribe(channelId: number): void {
    const topic = this.#subscribed.get(channelId);
    if (this.#subscribed.delete(channelId))
      this.#send({ op: "unsubscribe", id: `s${channelId}`, topic });
  }

  advertise({ topic, encoding, schema, isLatched }: Advertisement): void {
    this.#published.set(topic, createCodec(encoding, schema).type);
    this.#send({ op: "advertise", topic, type: schema.name, latch: isLatched });
  }

  unadvertise(topic: string): void {
    if (this.#published.delete(topic)) this.#send({ op: "unadvertise", topic });
  }

  publish(topic: string, message: unknown): boolean {
    if (isCongested(this.#socket)) return false;
    this.#send({ op: "publish", topic, msg: this.#toRos(message, this.#published.get(topic)) });
    return true;
  }

  async callService(name: string, request: unknown): Promise<unknown> {
    const { requestType } = this.#services.find((each) => each.name === name) ?? {};
    return await this.#call(name, this.#toRos(request, requestType));
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#nextListing);
    this.#calls.rejectAll("the connection was lost");
    this.#socket.close();
  }

  #toRos(value: unknown, type = UNKNOWN): unknown {
    return withRosTimes(conform(value, type), type, this.#version ?? 2);
  }

  #send(message: object): void {
    if (this.#isClosed) throw new Error("the connection was lost");
    this.#socket.send(stringifyExact(message));
  }

  #call(service: string, args: unknown): Promise<unknown> {
    return this.#calls.start(undefined, (id) =>
      this.#send({ op: "call_service", id: String(id), service, args }),
    );
  }

  /** Only the topics' types tell which ROS it is, so this follows the first listing. */
  #greet(): void {
    const version = this.#version;
    if (this.#greetedAs === (version ?? "unknown")) return;
    this.#greetedAs = version ?? "unknown";
    this.#listener.ready({
      profile: version && `ros${version}`,
      capabilities: { publish: true, services: true, parameters: false },
      // Rosbridge takes JSON for any type that the robot knows, so a definition is optional.
      encodings: version ? [version === 1 ? "ros1" : "cdr", "json"] : ["json"],
    });
  }

  async #list(): Promise<void> {
    try {
      this.#offer(await this.#rosapi.topics());
      this.#listener.status("rosapi");
      const services = await this.#rosapi.services(this.#version ?? 2).catch(() => this.#services);
      const known = this.#services;
      if (services.length !== known.length || services.some((each, at) => each !== known[at]))
        this.#listener.services((this.#services = services));
    } catch (error) {
      this.#greet();
      const message = `Rosbridge cannot list topics without the rosapi node: ${messageOf(error)}`;
      this.#listener.status("rosapi", { severity: "error", message, hint: ROSAPI_HINT });
    }
    if (!this.#isClosed) this.#nextListing = setTimeout(() => void this.#list(), LIST_EVERY_MS);
  }

  #offer(listings: readonly TopicListing[]): void {
    if (listings.length > 0)
      this.#version ??= listings.some(({ type }) => type.includes("/msg/")) ? 2 : 1;
    this.#greet();
    const before = this.#channels;
    this.#channels = new Map();
    for (const listing of listings) {
      const signature = JSON.stringify(listing);
      const known = before.get(listing.topic);
      const isSame = known?.signature === signature;
      if (isSame) before.delete(listing.topic);
      this.#channels.set(
        listing.topic,
        isSame ? known : { signature, channel: this.#channelOf(listing) },
      );
    }
    for (const { channel } of before.values()) this.unsubscribe(channel.id);
    this.#listener.channels(Array.from(this.#channels.values(), ({ channel }) => channel));
  }

  /** With a definition, messages can stay as the robot wrote them. */
  #channelOf({ topic, type: name, definition = "" }: TopicListing): RemoteChannel {
    const version = this.#version!;
    const isRaw = definition.trim() !== "";
    return {
      id: this.#nextId++,
      topic,
      encoding: isRaw ? (version === 1 ? "ros1" : "cdr") : "json",
      schema: { name, encoding: isRaw ? `ros${version}msg` : "", data: encodeText(definition) },
    };
  }

  #receive(message: unknown): void {
    const field = (name: string) => getField(message, name);
    const op = field("op");
    if (op === "publish") this.#receiveMessage(String(field("topic")), field("msg"));
    else if (op === "service_response") {
      const [id, values] = [Number(field("id")), field("values")];
      if (field("result") !== false) this.#calls.resolve(id, values ?? {});
      else this.#calls.reject(id, typeof values === "string" ? values : "the service failed");
    } else if (op === "status") {
      const [level, text] = [field("level"), `Rosbridge says: ${String(field("msg"))}`];
      if (level === "error") this.#calls.reject(Number(field("id")), String(field("msg")));
      if (level === "error" || level === "warning")
        this.#listener.status(text, { severity: level, message: text });
    } else if (typeof op !== "string") throw new Error("it names no operation");
  }

  #receiveMessage(topic: string, message: unknown): void {
    const { channel } = this.#channels.get(topic) ?? {};
    if (!channel || !this.#subscribed.has(channel.id)) return;
    if (channel.encoding === "json") {
      this.#listener.message(channel.id, wallTime(), encodeText(stringifyExact(message)));
      return;
    }
    const [bytes, sec, nsec] = ["bytes", "secs", "nsecs"].map((name) => getField(message, name));
    if (!ArrayBuffer.isView(bytes)) throw new Error(`${topic} did not come as raw CBOR`);
    const time =
      sec === undefined ? wallTime() : fromTime({ sec: Number(sec), nsec: Number(nsec) });
    this.#listener.message(channel.id, time, bytesOf(bytes));
  }
}
