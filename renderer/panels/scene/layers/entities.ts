import { messageOf } from "../../../../engine/problem";
import type { Pose } from "../../../../engine/transforms/pose";
import type { MessageEvent } from "../../../../extensions-sdk/api";
import type { Figure } from "../drawing/drawing";
import type { Primitive } from "../drawing/primitives";
import { readSpan, spansBack } from "../history";
import type { LayerHost } from "../layer";
import { EntityStore, type Entity } from "../messages/entities";
import { seconds } from "../messages/fields";
import { readMarkers } from "../messages/markers";
import { readSceneUpdate } from "../messages/scene-update";
import type { Input } from "../messages/schemas";
import { getIn } from "../saved-state";
import { optionalPaint, styleFields } from "../style";
import { FigureLayer } from "./figure-layer";

const STYLE = { color: optionalPaint("Colour", "As published") };
const MOST_LISTED_NAMESPACES = 200;

/** Scene updates and markers, which last until they are replaced, deleted or expire. */
export class EntityLayer extends FigureLayer {
  readonly #input: Input;
  readonly #namespaces = new Set<string>();
  #store = new EntityStore();
  #primitives = new WeakMap<Entity, readonly Primitive[]>();
  /** Set from the first message after a seek, which is where reading backwards begins. */
  #past: AbortController | undefined;

  constructor(host: LayerHost, input: Input) {
    super(host);
    this.#input = input;
  }

  needs() {
    return [this.#input];
  }

  receive(event: MessageEvent): void {
    this.host.report("entity", undefined);
    this.#apply(this.#store, event);
    if (this.#past) return;
    this.#past = new AbortController();
    this.#readPast(seconds(event.receiveTime), this.#past.signal).catch((error: unknown) =>
      this.host.report("past", messageOf(error)),
    );
  }

  reset(): void {
    this.#past?.abort();
    this.#past = undefined;
    this.#store = new EntityStore();
  }

  restyle(): void {
    this.#primitives = new WeakMap();
  }

  settingsNode() {
    const names = [...this.#namespaces].sort();
    const children = Object.fromEntries(
      names.map((name) => [name, { label: name || "(unnamed)", visible: this.#isShown(name) }]),
    );
    return {
      fields: styleFields(STYLE, this.host.settings),
      children: names.length > 0 ? { namespaces: { label: "Namespaces", children } } : undefined,
    };
  }

  override dispose(): void {
    this.reset();
    super.dispose();
  }

  protected figures(): Figure[] {
    const figures: Figure[] = [];
    let last: { frame: string; time: number | undefined; pose: Pose | undefined } | undefined;
    for (const entity of this.#store.entities.values()) {
      const { id, frame, namespace, expiry } = entity;
      if (expiry <= this.host.tree.now) this.#store.entities.delete(id);
      else if (namespace === undefined || this.#isShown(namespace)) {
        const time = entity.isFrameLocked || entity.stamp === 0 ? undefined : entity.stamp;
        // Neighbours nearly always share their frame and stamp.
        if (last?.frame !== frame || last.time !== time)
          last = { frame, time, pose: this.host.poseOf(frame, time) };
        figures.push({
          pose: last.pose,
          primitives: this.#primitivesOf(entity),
          details: () => entity.message as Record<string, unknown>,
        });
      }
    }
    return figures;
  }

  #isShown(namespace: string): boolean {
    if (this.#namespaces.size < MOST_LISTED_NAMESPACES) this.#namespaces.add(namespace);
    return getIn(this.host.settings, "namespaces", namespace, "visible") !== false;
  }

  #primitivesOf(entity: Entity): readonly Primitive[] {
    let primitives = this.#primitives.get(entity);
    if (primitives) return primitives;
    try {
      const color = STYLE.color.read(getIn(this.host.settings, "color"));
      primitives = color
        ? entity.primitives().map((each) => ({ ...each, color, colors: undefined }))
        : entity.primitives();
    } catch (error) {
      this.host.report("entity", `"${entity.id}" is left out. ${messageOf(error)}`);
      primitives = [];
    }
    this.#primitives.set(entity, primitives);
    return primitives;
  }

  #apply(store: EntityStore, { message, receiveTime }: MessageEvent): void {
    const read = this.#input.kind === "scene" ? readSceneUpdate : readMarkers;
    for (const change of read(message, seconds(receiveTime))) store.apply(change);
  }

  /** Newest first, so that the picture is soon nearly right; it ends at a deletion of all. */
  async #readPast(end: number, signal: AbortSignal): Promise<void> {
    const store = this.#store;
    for (const span of spansBack(this.host.start, end)) {
      const older = new EntityStore();
      for await (const event of readSpan(this.host.api, this.#input, span, signal))
        this.#apply(older, event);
      if (signal.aborted) return;
      store.addOlder(older);
      this.host.redraw();
      if (store.clearedUntil >= span.start) break;
    }
    store.seal();
  }
}
