import { messageOf } from "../../../engine/problem";
import { ignoreClosed, type Connection } from "../../../engine/rpc/rpc";
import { fromTime, toTime } from "../../../engine/time";
import { Notifier } from "../../../engine/util/async";
import type { PanelExtensionContext, RenderState } from "../../../extensions-sdk/api";
import type { MessageDecoder } from "./message-decoder";
import { HOST_FIELDS, type HostField, type PanelHost } from "./protocol";

type Field = keyof RenderState;
type OnRender = PanelExtensionContext["onRender"];

const LONGEST_RENDER_MS = 3000;

/** Calls `onRender` when a watched field has changed, and never again before `done`. */
export class RenderLoop {
  readonly #host: Connection<PanelHost>;
  readonly #decoder: MessageDecoder;
  readonly #watched = new Set<Field>();
  readonly #changed = new Notifier();
  #state: RenderState = {};
  #onRender: OnRender;
  #isDirty = false;
  #isRendering = false;
  #isStopped = false;
  /** A render waits for these, so that no watched field is missing from the first one. */
  #unansweredWatches = 0;
  #isTroubled = false;

  constructor(host: Connection<PanelHost>, decoder: MessageDecoder) {
    this.#host = host;
    this.#decoder = decoder;
    this.#render().catch(ignoreClosed);
    this.#pullFrames().catch(ignoreClosed);
  }

  get state(): RenderState {
    return this.#state;
  }

  get onRender(): OnRender {
    return this.#onRender;
  }

  set onRender(onRender: OnRender) {
    this.#onRender = onRender;
    this.#changed.notify();
  }

  watch(field: Field): void {
    if (this.#watched.has(field)) return;
    this.#watched.add(field);
    this.#isDirty = true;
    this.#changed.notify();
    if (!HOST_FIELDS.includes(field as HostField)) return;
    this.#unansweredWatches++;
    this.#host.call.watch(field as HostField).then(() => {
      this.#unansweredWatches--;
      this.#changed.notify();
    }, ignoreClosed);
  }

  update(change: RenderState): void {
    this.#state = { ...this.#state, ...change };
    this.#isDirty ||= Object.keys(change).some((field) => this.#watched.has(field as Field));
    this.#changed.notify();
  }

  stop(): void {
    this.#isStopped = true;
    this.#changed.notify();
  }

  /** Asks for a frame only when the last has been rendered; messages wait in the engine meanwhile. */
  async #pullFrames(): Promise<void> {
    const hasUnrendered = () => this.#state.currentFrame !== undefined || this.#state.didSeek;
    while (true) {
      await this.#changed.until(() => !hasUnrendered() && this.#canRender());
      const { batch, channels, time, didSeek } = await this.#host.call.nextFrame();
      this.#decoder.learn(channels);
      const messages = this.#watched.has("currentFrame") ? this.#decoder.decode(batch) : [];
      const { currentTime } = this.#state;
      this.update({
        ...(messages.length > 0 && { currentFrame: messages }),
        ...(didSeek && this.#watched.has("didSeek") && { didSeek }),
        ...(!(currentTime && fromTime(currentTime) === time) && { currentTime: toTime(time) }),
      });
    }
  }

  #canRender(): boolean {
    return this.#onRender !== undefined && !this.#isRendering && this.#unansweredWatches === 0;
  }

  async #render(): Promise<void> {
    while (true) {
      await this.#changed.until(() => this.#isStopped || (this.#isDirty && this.#canRender()));
      if (this.#isStopped) return;
      const watched = [...this.#watched].map((field) => [field, this.#state[field]]);
      // These two belong to one render only.
      this.#state = { ...this.#state, currentFrame: undefined, didSeek: false };
      this.#isDirty = false;
      this.#isRendering = true;
      this.#setTrouble(await this.#callPanel(Object.fromEntries(watched) as RenderState));
      this.#isRendering = false;
      this.#changed.notify();
    }
  }

  /** Gives what went wrong, if anything. */
  async #callPanel(state: RenderState): Promise<string | undefined> {
    const overdue = setTimeout(() => {
      // A hidden page gets no animation frames, which many panels wait for.
      if (!document.hidden)
        this.#setTrouble("It has not finished rendering: done() was not called.");
    }, LONGEST_RENDER_MS);
    try {
      await new Promise<void>((done, fail) => {
        // Some panels have an `async` render, which fails by rejecting.
        const render: ((state: RenderState, done: () => void) => unknown) | undefined =
          this.#onRender;
        Promise.resolve(render?.(state, () => done())).catch(fail);
      });
      return undefined;
    } catch (error) {
      return `It failed while rendering: ${messageOf(error)}`;
    } finally {
      clearTimeout(overdue);
    }
  }

  #setTrouble(reason: string | undefined): void {
    if (reason !== undefined || this.#isTroubled) this.#host.tell.setTrouble(reason);
    this.#isTroubled = reason !== undefined;
  }
}
