import type { ParameterValue } from "@foxglove/extension";
import type { RosGraph, RosNode } from "@foxglove/ros1";

import { conform } from "../../engine/codecs/encode/conform";
import { createCodec } from "../../engine/codecs/registry";
import {
  wallTime,
  type Advertisement,
  type Link,
  type LinkListener,
  type RemoteChannel,
} from "../../engine/live/link";
import { messageOf } from "../../engine/problem";
import { fromTime, isTime, type Nanos } from "../../engine/time";
import { sleep } from "../../engine/util/async";
import { encodeText, textOf } from "../../engine/util/bytes";
import { getField } from "../../engine/util/values";
import { startNode } from "./node";
import { probeTopic } from "./probe";

/** The master announces no new topics or parameters, so it has to be asked. */
const POLL_MS = 1000;
const MASTER_TIMEOUT_MS = 8000;
const CLOCK_TOPIC = "/clock";
const MOST_UNSENT_MESSAGES = 1000;

/** A ROS 1 node of our own, which talks to the master and to other nodes directly. */
export class Ros1Link implements Link {
  readonly #listener: LinkListener;
  /** By topic and type. */
  readonly #channels = new Map<string, RemoteChannel>();
  readonly #subscribed = new Map<string, number>();
  readonly #published = new Map<string, (message: unknown) => unknown>();
  readonly #lastSent = new Map<string, string>();
  #node!: RosNode;
  #simulatedTime: Nanos | undefined;
  #nextId = 0;
  #unsent = 0;
  #isClosed = false;

  constructor(masterUrl: string, listener: LinkListener) {
    this.#listener = listener;
    this.#run(masterUrl).catch((error: unknown) => listener.closed(messageOf(error)));
  }

  subscribe(channelId: number): void {
    const channel = [...this.#channels.values()].find((each) => each.id === channelId);
    if (!channel) return;
    this.#subscribed.set(channel.topic, channelId);
    this.#listenTo(channel.topic, channel.schema!.name);
  }

  unsubscribe(channelId: number): void {
    const [topic] = [...this.#subscribed].find(([, id]) => id === channelId) ?? [];
    if (topic === undefined) return;
    this.#subscribed.delete(topic);
    if (topic !== CLOCK_TOPIC || this.#simulatedTime === undefined) this.#node.unsubscribe(topic);
  }

  async advertise({ topic, encoding, schema, isLatched }: Advertisement): Promise<void> {
    const { type } = createCodec(encoding, schema);
    this.#published.set(topic, (message) => conform(message, type));
    await this.#node.advertise({
      topic,
      dataType: schema.name.replace("/msg/", "/"),
      messageDefinitionText: textOf(schema.data),
      latching: isLatched,
    });
  }

  unadvertise(topic: string): void {
    if (this.#published.delete(topic)) this.#node.unadvertise(topic);
  }

  publish(topic: string, message: unknown): boolean {
    if (this.#unsent >= MOST_UNSENT_MESSAGES) return false;
    const sent = this.#node.publish(topic, this.#published.get(topic)!(message));
    this.#unsent++;
    void sent.catch((error: unknown) => this.#warn(topic, error)).finally(() => this.#unsent--);
    return true;
  }

  async setParameter(name: string, value: ParameterValue): Promise<void> {
    if (value === undefined) await this.#node.rosParamClient.deleteParam(this.#node.name, name);
    else await this.#node.setParameter(name, value);
  }

  close(): void {
    this.#isClosed = true;
    (this.#node as RosNode | undefined)?.shutdown();
  }

  async #run(masterUrl: string): Promise<void> {
    const node = (this.#node = await startNode(masterUrl));
    if (this.#isClosed) node.shutdown();
    node.on("error", (error) => this.#warn("node", error));
    node.on("paramUpdate", () => this.#sendParameters());
    const runId = await this.#parameter("/run_id");
    const isSimulated = (await this.#parameter("/use_sim_time")) === true;
    this.#listener.ready({
      profile: "ros1",
      sessionId: typeof runId === "string" ? runId : undefined,
      capabilities: { publish: true, services: false, parameters: true },
      encodings: ["ros1"],
      hasOwnClock: isSimulated,
    });
    if (isSimulated) {
      this.#simulatedTime = 0n;
      this.#listenTo(CLOCK_TOPIC, "rosgraph_msgs/Clock");
    }
    while (!this.#isClosed) {
      const timeout = setTimeout(
        () => this.#listener.closed("it does not answer"),
        MASTER_TIMEOUT_MS,
      );
      await this.#poll(runId).finally(() => clearTimeout(timeout));
      await sleep(POLL_MS);
    }
  }

  async #poll(runId: unknown): Promise<void> {
    const node = this.#node;
    if ((await this.#parameter("/run_id")) !== runId) throw new Error("the master has restarted");
    const graph = await node.getSystemState();
    const topics = await node.getPublishedTopics();
    await node.subscribeAllParams();
    this.#sendParameters();
    const lists = (nodes: RosGraph["publishers"]) =>
      new Map(Array.from(nodes, ([name, names]) => [name, [...names]]));
    const { publishers, subscribers, services } = graph;
    const listed = {
      publishers: lists(publishers),
      subscribers: lists(subscribers),
      services: lists(services),
    };
    if (
      this.#isNew(
        "graph",
        Object.values(listed).map((each) => [...each]),
      )
    )
      this.#listener.graph(listed);

    const keys = new Set(topics.map((topic) => topic.join(" ")));
    for (const [key, channel] of this.#channels) {
      if (keys.has(key)) continue;
      this.unsubscribe(channel.id);
      this.#channels.delete(key);
    }
    const fresh = topics.filter((topic) => !this.#channels.has(topic.join(" ")));
    await Promise.all(
      fresh.map(([topic, type]) => this.#learn(topic, type, publishers.get(topic))),
    );
    const channels = [...this.#channels.values()];
    if (
      this.#isNew(
        "channels",
        channels.map(({ id }) => id),
      )
    )
      this.#listener.channels(channels);
  }

  async #learn(topic: string, type: string, publishers: Iterable<string> = []): Promise<void> {
    try {
      const header = await Promise.any(
        [...publishers].map((it) => probeTopic(this.#node, topic, it)),
      );
      const data = encodeText(header.get("message_definition") ?? "");
      this.#channels.set(`${topic} ${type}`, {
        id: this.#nextId++,
        topic,
        encoding: "ros1",
        schema: { name: type, encoding: "ros1msg", data },
        metadata: new Map([["latching", header.get("latching") ?? "0"]]),
      });
      this.#listener.status(topic);
    } catch {
      this.#listener.status(topic, {
        severity: "warning",
        message: `No publisher of ${topic} can be reached`,
        hint: "It may have crashed. If not, set its ROS_IP to an address that this computer can reach.",
      });
    }
  }

  #listenTo(topic: string, dataType: string): void {
    if (this.#node.isSubscribedTo(topic)) return;
    const subscription = this.#node.subscribe({ topic, dataType, tcpNoDelay: true });
    subscription.on("error", (error) => this.#warn(topic, error));
    subscription.on("message", (message, data) => {
      const clock =
        topic === CLOCK_TOPIC && this.#simulatedTime !== undefined && getField(message, "clock");
      if (isTime(clock)) this.#listener.time((this.#simulatedTime = fromTime(clock)));
      const id = this.#subscribed.get(topic);
      // A copy, since the bytes are a view of the socket's buffer.
      if (id !== undefined)
        this.#listener.message(id, this.#simulatedTime ?? wallTime(), new Uint8Array(data));
    });
  }

  async #parameter(name: string): Promise<unknown> {
    const [status, , value] = await this.#node.rosParamClient.getParam(this.#node.name, name);
    return status === 1 ? value : undefined;
  }

  #sendParameters(): void {
    const { parameters } = this.#node;
    if (this.#isNew("parameters", [...parameters])) this.#listener.parameters(new Map(parameters));
  }

  #isNew(what: string, value: unknown): boolean {
    const json = JSON.stringify(value);
    return json !== this.#lastSent.get(what) && Boolean(this.#lastSent.set(what, json));
  }

  #warn(about: string, error: unknown): void {
    // A publisher that ends closes its connections, which is no fault.
    if (/closed unexpectedly/i.test(messageOf(error))) return;
    this.#listener.status(`error ${about}`, {
      severity: "warning",
      message: `ROS 1 ${about}: ${messageOf(error)}`,
    });
  }
}
