import dagre from "@dagrejs/dagre";

import { matchesWords } from "../../../engine/util/text";
import type { ConnectionGraph } from "../../../extensions-sdk/api";

export interface Filter {
  readonly query: string;
  /** `connected` leaves out topics that lack a publisher or a subscriber. */
  readonly topics: "all" | "connected";
  readonly showServices: boolean;
}

interface Vertex {
  readonly kind: "node" | "topic" | "service";
  readonly name: string;
}

export type Edge = readonly [from: Vertex, to: Vertex];

const HEIGHT = 24;
/** Of the monospaced font, so that no text has to be measured. */
const CHARACTER_WIDTH = 6.6;
const PADDING = 20;

const idOf = ({ kind, name }: Vertex) => `${kind} ${name}`;

/** A search keeps what matches, and its neighbours. */
export function edgesOf({ publishers, subscribers, services }: ConnectionGraph, filter: Filter) {
  const isShown = (topic: string) =>
    filter.topics === "all" || (publishers.get(topic)?.length && subscribers.get(topic)?.length);
  const from = (nodes: ConnectionGraph["services"], kind: Vertex["kind"]) =>
    [...nodes]
      .filter(([name]) => (kind === "topic" ? isShown(name) : filter.showServices))
      .flatMap(([name, list]) =>
        list.map((node): Edge => [
          { kind: "node", name: node },
          { kind, name },
        ]),
      );
  const matches = matchesWords(filter.query);
  return [
    ...from(publishers, "topic"),
    ...from(subscribers, "topic").map(([node, topic]): Edge => [topic, node]),
    ...from(services, "service"),
  ].filter((edge) => edge.some(({ name }) => matches(name)));
}

export function layOut(edges: readonly Edge[], direction: "LR" | "TB") {
  const graph = new dagre.graphlib.Graph();
  const size = {
    rankdir: direction,
    nodesep: 14,
    ranksep: 40,
    marginx: 12,
    marginy: 12,
    width: 0,
    height: 0,
  };
  const boxes = new Map(
    edges.flat().map((vertex) => {
      const width = vertex.name.length * CHARACTER_WIDTH + PADDING;
      return [idOf(vertex), { ...vertex, id: idOf(vertex), width, height: HEIGHT, x: 0, y: 0 }];
    }),
  );
  const lines = edges.map(([from, to]) => ({
    from: idOf(from),
    to: idOf(to),
    points: [] as { x: number; y: number }[],
  }));
  graph.setGraph(size);
  for (const [id, box] of boxes) graph.setNode(id, box);
  for (const line of lines) graph.setEdge(line.from, line.to, line);
  // It writes the positions into the objects that it was given.
  dagre.layout(graph);
  return { width: size.width, height: size.height, boxes: [...boxes.values()], lines };
}

/** Rounds the corners of a line. */
export function pathThrough(points: readonly { x: number; y: number }[]): string {
  return points
    .map(({ x, y }, at) => {
      const next = points[at + 1];
      if (at === 0 || !next) return `${at === 0 ? "M" : "L"}${x},${y}`;
      return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
    })
    .join("");
}
