import type { ConnectionGraph } from "../../../extensions-sdk/api";
import type { ServerMessage } from "./server-messages";

/** Keeps a copy of the server's connection graph, which it sends as changes. */
export class GraphMirror {
  readonly #graph = {
    publishers: new Map<string, string[]>(),
    subscribers: new Map<string, string[]>(),
    services: new Map<string, string[]>(),
  };

  /** Gives the whole graph, in a copy that later updates leave alone. */
  update(change: ServerMessage<"connectionGraphUpdate">): ConnectionGraph {
    const { publishers, subscribers, services } = this.#graph;
    for (const it of change.publishedTopics) publishers.set(it.name, it.publisherIds);
    for (const it of change.subscribedTopics) subscribers.set(it.name, it.subscriberIds);
    for (const it of change.advertisedServices) services.set(it.name, it.providerIds);
    for (const name of change.removedServices) services.delete(name);
    for (const name of change.removedTopics) {
      publishers.delete(name);
      subscribers.delete(name);
    }
    return structuredClone(this.#graph);
  }
}
