import { getField } from "../../../../engine/util/values";
import type { MessageEvent, SettingsTreeFields } from "../../../../extensions-sdk/api";
import type { Figure } from "../drawing/drawing";
import type { Primitive } from "../drawing/primitives";
import type { LayerHost } from "../layer";
import { eventHeader, type Header } from "../messages/fields";
import type { Input } from "../messages/schemas";
import { FigureLayer } from "./figure-layer";

/** How one message is drawn, for a type whose newest message replaces the one before. */
export interface Depiction {
  /** In the message's frame. */
  primitives(message: unknown, settings: unknown): Primitive[];
  fields(settings: unknown, message: unknown): SettingsTreeFields;
  /** Whether it moves with its frame, rather than staying where that was at its stamp. */
  readonly isFrameLocked?: boolean;
}

export class LatestLayer extends FigureLayer {
  readonly #input: Input;
  readonly #depiction: Depiction;
  #event: MessageEvent | undefined;
  #shown: (Header & { primitives: readonly Primitive[] }) | undefined;
  #isStale = false;

  constructor(host: LayerHost, input: Input, depiction: Depiction) {
    super(host);
    this.#input = input;
    this.#depiction = depiction;
  }

  needs() {
    return [{ ...this.#input, keepLast: 1 }];
  }

  receive(event: MessageEvent): void {
    this.#event = event;
    this.#isStale = true;
  }

  reset(): void {
    this.#event = this.#shown = undefined;
  }

  restyle(): void {
    this.#isStale = true;
  }

  settingsNode() {
    return { fields: this.#depiction.fields(this.host.settings, this.#event?.message) };
  }

  protected figures(): Figure[] {
    const { settings } = this.host;
    const event = this.#event;
    if (!event) return [];
    if (this.#isStale)
      this.#shown = {
        ...eventHeader(event),
        primitives: this.#depiction.primitives(event.message, settings),
      };
    this.#isStale = false;
    const { frame, stamp, primitives } = this.#shown!;
    const isLocked = getField(settings, "frameLocked") ?? this.#depiction.isFrameLocked;
    const pose = this.host.poseOf(frame, isLocked ? undefined : stamp);
    return [{ pose, primitives, details: () => event.message as Record<string, unknown> }];
  }
}
