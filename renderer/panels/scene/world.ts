import { DirectionalLight, HemisphereLight, Scene, Vector2 } from "three";

import {
  IDENTITY,
  lengthOf,
  minus,
  ZERO,
  type Pose,
  type Vector,
} from "../../../engine/transforms/pose";
import { TransformTree } from "../../../engine/transforms/tree";
import type {
  MessageEvent,
  PanelExtensionContext,
  RenderState,
  SettingsTreeNode,
  SightlinePanelApi,
} from "../../../extensions-sdk/api";
import type { Hit, Layer, LayerHost, Need, Probe } from "./layer";
import { seconds } from "./messages/fields";
import { kindOf, type Input } from "./messages/schemas";
import type { Painter } from "./painter";
import { SecondRun } from "./second-run";
import { Slot, type Surroundings } from "./slot";
import { TransformFeed } from "./transform-feed";

/** The render state that a world needs. */
export const WORLD_FIELDS = [
  "currentFrame",
  "currentTime",
  "didSeek",
  "startTime",
  "endTime",
  "source",
] as const;
const USUAL_FRAMES = ["base_link", "base_footprint", "odom", "map", "world"];
/** Within this distance of its origin, float32 is good to a hundredth of a millimetre. */
const ORIGIN_REACH = 200;

export interface LayerPlan {
  readonly id: string;
  /** A layer is made anew when this changes. */
  readonly recipe: string;
  readonly label: string;
  readonly settings: unknown;
  readonly create: (host: LayerHost) => Layer;
}

const keyOf = ({ topic, kind }: Pick<Input, "topic" | "kind">) => `${kind} ${topic}`;

/** A scene of layers, fed with messages. Its coordinates are those of the display frame's root. */
export class World implements Surroundings {
  readonly scene = new Scene();
  readonly tree = new TransformTree();
  readonly viewport = new Vector2(1, 1);
  readonly redraw: () => void;
  readonly drawn: () => Promise<void>;
  readonly api: SightlinePanelApi;
  readonly #secondRun = new SecondRun(this.tree);
  readonly #context: PanelExtensionContext;
  readonly #transforms: TransformFeed;
  readonly #slots = new Map<string, { plan: LayerPlan; slot: Slot; needs: ReadonlySet<string> }>();
  /** For a layer that comes to need a topic to which another has subscribed already. */
  readonly #latest = new Map<string, MessageEvent>();
  #state: RenderState = {};
  #transformInputs: readonly Input[] = [];
  #origin = ZERO;
  #root = "";
  #hasLostLayer = false;
  inputs: readonly Input[] = [];
  displayFrame = "";

  constructor(context: PanelExtensionContext, painter: Painter) {
    this.#context = context;
    this.api = {
      ...context.sightline,
      readMessages: (query) => this.#secondRun.adoptAll(context.sightline.readMessages(query)),
    };
    const redraw = (this.redraw = painter.request);
    this.drawn = () => painter.next();
    const isWanting = () => [...this.#slots.values()].some(({ slot }) => slot.isAdrift);
    this.#transforms = new TransformFeed(this.api, this.tree, { isWanting, redraw });
    const [sky, sun] = [
      new HemisphereLight("#ffffff", "#707480", 2.1),
      new DirectionalLight("#ffffff", 1.3),
    ];
    sky.position.set(0, 0, 1);
    sun.position.set(0.3, 0.45, 0.84);
    this.scene.add(sky, sun);
  }

  get start(): number {
    return seconds(this.#state.startTime);
  }

  get isCatchingUp(): boolean {
    return this.#transforms.isCatchingUp;
  }

  /** Brings layers and subscriptions in line with the plans. `ownNeeds` are the panel's. */
  configure(
    inputs: readonly Input[],
    plans: readonly LayerPlan[],
    ownNeeds: readonly Need[] = [],
  ): void {
    this.inputs = inputs;
    for (const [id, { plan, slot }] of this.#slots) {
      if (plans.some((each) => each.id === id && each.recipe === plan.recipe)) continue;
      slot.layer.root.removeFromParent();
      slot.layer.dispose();
      this.#slots.delete(id);
      this.#hasLostLayer = true;
    }
    const transformInputs = inputs.filter(({ kind }) => kind === "transforms" && plans.length > 0);
    const needs: Need[] = [
      ...ownNeeds,
      ...transformInputs,
      ...plans.flatMap((plan) => this.#realize(plan)),
    ];
    this.#context.subscribe(
      needs.map(({ topic, convertTo, keepLast }) => ({ topic, convertTo, keepLast })),
    );
    const wanted = new Set(needs.map(keyOf));
    for (const key of this.#latest.keys()) if (!wanted.has(key)) this.#latest.delete(key);

    const hasNewTransforms =
      transformInputs.map(keyOf).join() !== this.#transformInputs.map(keyOf).join();
    this.#transformInputs = transformInputs;
    if (hasNewTransforms && this.#state.currentTime)
      this.#transforms.restart(transformInputs, this.#state);
    this.redraw();
  }

  latest(input: Input): MessageEvent | undefined {
    return this.#latest.get(keyOf(input));
  }

  advance(state: RenderState): void {
    const isFresh = state.didSeek || !this.#state.currentTime;
    this.#state = { ...state, currentFrame: undefined };
    this.#secondRun.comparison = state.source?.comparison;
    for (const event of state.currentFrame ?? []) this.#secondRun.adopt(event);
    if (!state.currentTime) return;
    this.tree.now = seconds(state.currentTime);
    if (isFresh) {
      this.#latest.clear();
      this.#transforms.restart(this.#transformInputs, state);
      for (const { slot } of this.#slots.values()) slot.layer.reset?.();
    }
    for (const event of state.currentFrame ?? []) this.#route(event);
    if (this.#slots.size > 0) this.redraw();
  }

  /** Settles on the frame to look from, `wanted` if the data has it, and gives its pose. */
  chooseFrame(wanted: string): Pose {
    const { frames } = this.tree;
    const [first = ""] = frames;
    this.displayFrame =
      [wanted, ...USUAL_FRAMES].find((frame) => frames.has(frame)) ?? this.tree.rootOf(first);
    this.#root = this.tree.rootOf(this.displayFrame);
    const pose = this.tree.lookup(this.displayFrame, this.#root);
    return typeof pose === "string" ? IDENTITY : pose;
  }

  /** Data without a frame is taken to be in the display frame. */
  locate(frame: string, time?: number): Pose | string {
    if (frame && !this.tree.frames.has(frame)) {
      this.tree.addFrame(frame);
      this.redraw();
    }
    return this.tree.lookup(frame || this.displayFrame, this.#root, time);
  }

  /** Readies the scene for a camera that looks at `focus`. Tells whether it has changed. */
  update(focus: Vector): boolean {
    if (lengthOf(minus(focus, this.#origin)) > ORIGIN_REACH) this.#origin = { ...focus };
    let hasChanged = this.#hasLostLayer;
    this.#hasLostLayer = false;
    for (const { slot } of this.#slots.values())
      hasChanged = slot.update(this.#origin) || hasChanged;
    this.#transforms.review();
    return hasChanged;
  }

  pick(probe: Probe): (Hit & { label: string }) | undefined {
    const hits = [...this.#slots.values()].flatMap(({ plan: { label }, slot }) => {
      const hit = slot.layer.pick(probe);
      return hit ? [{ ...hit, label }] : [];
    });
    return hits.sort((a, b) => a.distance - b.distance)[0];
  }

  settingsNode(id: string): SettingsTreeNode {
    const slot = this.#slots.get(id)?.slot;
    return { ...slot?.layer.settingsNode(), error: slot?.problems.join("\n") || undefined };
  }

  problems(): string[] {
    return [...this.#slots.values()].flatMap(({ plan, slot }) =>
      slot.problems.map((problem) => `${plan.label}: ${problem}`),
    );
  }

  dispose(): void {
    this.#transforms.close();
    for (const { slot } of this.#slots.values()) slot.layer.dispose();
    this.#slots.clear();
  }

  #realize(plan: LayerPlan): readonly Need[] {
    const before = this.#slots.get(plan.id);
    const slot = before?.slot ?? new Slot(this, plan.settings, plan.create);
    if (!before) this.scene.add(slot.layer.root);
    if (!before || JSON.stringify(plan.settings) !== JSON.stringify(slot.settings))
      slot.restyle(plan.settings);
    const needs = slot.layer.needs?.() ?? [];
    this.#slots.set(plan.id, { plan, slot, needs: new Set(needs.map(keyOf)) });
    for (const need of needs) {
      const event = this.latest(need);
      if (event && !before?.needs.has(keyOf(need))) slot.receive(event, need.kind);
    }
    return needs;
  }

  #route(event: MessageEvent): void {
    const kind = kindOf(event.schemaName, event.topic);
    if (kind === "transforms") this.#transforms.receive(event);
    else if (kind) {
      const key = keyOf({ topic: event.topic, kind });
      this.#latest.set(key, event);
      for (const { slot, needs } of this.#slots.values())
        if (needs.has(key)) slot.receive(event, kind);
    }
  }
}
