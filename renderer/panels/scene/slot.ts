import { messageOf } from "../../../engine/problem";
import type { Pose, Vector } from "../../../engine/transforms/pose";
import type { MessageEvent } from "../../../extensions-sdk/api";
import type { Layer, LayerHost } from "./layer";
import type { Kind } from "./messages/schemas";

/** What all the layers of a world share. */
export interface Surroundings extends Pick<
  LayerHost,
  "api" | "tree" | "viewport" | "inputs" | "start" | "redraw" | "drawn"
> {
  /** A pose, or why there is none. */
  locate(frame: string, time?: number): Pose | string;
}

/** Hosts one layer, and keeps its faults from the others. */
export class Slot implements LayerHost {
  readonly layer: Layer;
  readonly #world: Surroundings;
  readonly #problems = new Map<string, string>();
  settings: unknown;
  isAdrift = false;

  constructor(world: Surroundings, settings: unknown, create: (host: LayerHost) => Layer) {
    this.#world = world;
    this.settings = settings;
    this.layer = create(this);
  }

  get api() {
    return this.#world.api;
  }
  get tree() {
    return this.#world.tree;
  }
  get viewport() {
    return this.#world.viewport;
  }
  get inputs() {
    return this.#world.inputs;
  }
  get start() {
    return this.#world.start;
  }

  get problems(): string[] {
    return [...new Set(this.#problems.values())];
  }

  poseOf(frame: string, time?: number): Pose | undefined {
    const pose = this.#world.locate(frame, time);
    if (typeof pose !== "string") return pose;
    this.#problems.set("transform", pose);
    this.isAdrift = true;
    return undefined;
  }

  report(key: string, problem: string | undefined): void {
    if (problem === this.#problems.get(key)) return;
    if (problem === undefined) this.#problems.delete(key);
    else this.#problems.set(key, problem);
    this.redraw();
  }

  redraw(): void {
    this.#world.redraw();
  }

  drawn(): Promise<void> {
    return this.#world.drawn();
  }

  receive(event: MessageEvent, kind: Kind): void {
    this.#guard(`message ${kind}`, () => this.layer.receive?.(event, kind));
  }

  restyle(settings: unknown): void {
    this.settings = settings;
    this.#guard("settings", () => this.layer.restyle());
  }

  update(origin: Vector): boolean {
    this.#problems.delete("transform");
    this.isAdrift = false;
    return this.#guard("drawing", () => this.layer.update(origin)) ?? false;
  }

  #guard<Result>(key: string, act: () => Result): Result | undefined {
    try {
      const result = act();
      this.report(key, undefined);
      return result;
    } catch (error) {
      this.report(key, messageOf(error));
      return undefined;
    }
  }
}
