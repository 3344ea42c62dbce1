import { messageOf } from "../../engine/problem";
import { guardWith } from "../../engine/rpc/guard";
import { connect, type Connection } from "../../engine/rpc/rpc";
import { extensionOrigin, type ExtensionInfo } from "../../preload/bridge";
import { notify } from "../state/notices";
import { addProblem } from "../state/problems";
import { useColorScheme } from "../state/settings";
import { FloodMeter } from "./flood-meter";
import { loadFrame } from "./frame-loading";
import { watchHeartbeat } from "./heartbeat";
import { FRAME_HOST_SCHEMAS } from "./host-schemas";
import type { FrameApi, FrameHost } from "./protocol";

/**
 * `allow-same-origin` keeps the extension's own origin, and with it its storage; that origin is
 * not ours. `allow-popups` only lets main hear of a link. Nothing allows top navigation.
 */
const SANDBOX =
  "allow-scripts allow-same-origin allow-forms allow-downloads allow-popups allow-pointer-lock";
const FEATURES = "autoplay; clipboard-write; fullscreen; gamepad";

export interface FrameEvents extends Partial<
  Pick<FrameHost, "registered" | "keyPressed" | "focused">
> {
  /** `undefined` when a frame that had stopped responding answers again. */
  troubled(reason: string | undefined): void;
  /** The frame has been taken away, for the reason that `troubled` gives next. */
  expelled?(): void;
  uncaughtError?(message: string): void;
}

export const problemOwner = (extension: ExtensionInfo) => `extension:${extension.id}`;

export function reportExtensionProblem(
  extension: ExtensionInfo,
  severity: "error" | "warning",
  message: string,
): void {
  addProblem(problemOwner(extension), {
    severity,
    message: `${extension.displayName}: ${message}`,
  });
}

/** One sandboxed frame of an extension, watched for hangs, crashes and floods. */
export class ExtensionFrame {
  readonly api: Connection<FrameApi>;
  /** Settles with the extension's `activate`. */
  readonly activated: Promise<void>;
  readonly #element = document.createElement("iframe");
  readonly #events: FrameEvents;
  readonly #lifetime = new AbortController();
  readonly #meter = new FloodMeter(() =>
    this.#expel("It was stopped for flooding Sightline with messages."),
  );

  constructor(extension: ExtensionInfo, parent: HTMLElement, title: string, events: FrameEvents) {
    this.#events = events;
    const { port1, port2 } = new MessageChannel();
    this.api = connect<FrameApi>(port1, this.#hostApi(extension), {
      guard: guardWith(FRAME_HOST_SCHEMAS),
      onTraffic: () => this.countTraffic(),
      onError: (error) => reportExtensionProblem(extension, "error", messageOf(error)),
    });

    const { signal } = this.#lifetime;
    const sendColorScheme = () =>
      this.api.tell.setColorScheme(useColorScheme.getState().colorScheme);
    signal.addEventListener("abort", useColorScheme.subscribe(sendColorScheme));
    sendColorScheme();
    this.activated = this.api.call.activate(extension.main);
    this.activated.catch(() => undefined);

    const element = this.#element;
    const origin = extensionOrigin(extension.id);
    element.sandbox.value = SANDBOX;
    Object.assign(element, { title, allow: FEATURES, src: `${origin}/` });
    const handOverPort = () => element.contentWindow?.postMessage("port", origin, [port2]);
    element.addEventListener("load", handOverPort, { once: true });
    // Nothing is read from these, but they take the window's time too.
    const onStray = ({ source }: MessageEvent) => {
      if (this.#contains(source as Window | null)) this.countTraffic();
    };
    window.addEventListener("message", onStray, { signal });
    const onBeat = (isAlive: boolean) =>
      events.troubled(isAlive ? undefined : "It has crashed or stopped responding.");
    void loadFrame(element, parent, signal).then(() =>
      watchHeartbeat(this.api.call.ping, onBeat, signal),
    );
  }

  countTraffic(): void {
    if (!this.#lifetime.signal.aborted) this.#meter.count();
  }

  close(): void {
    this.#lifetime.abort();
    this.api.close();
    this.#element.remove();
  }

  #hostApi(extension: ExtensionInfo): FrameHost {
    const events = this.#events;
    // Any code can claim that a key was pressed; only the focused frame is believed.
    const hasFocus = () => document.activeElement === this.#element;
    return {
      registered: (registrations) => events.registered?.(registrations),
      reportProblem: (severity, message) => reportExtensionProblem(extension, severity, message),
      uncaughtError(message) {
        reportExtensionProblem(extension, "error", message);
        events.uncaughtError?.(message);
      },
      keyPressed(press) {
        if (hasFocus() && navigator.userActivation.isActive) events.keyPressed?.(press);
      },
      focused: () => events.focused?.(),
      alert: (message) =>
        notify({ severity: "info", message: `${extension.displayName} says: ${message}` }),
    };
  }

  #contains(source: Window | null): boolean {
    if (!source || source === window) return false;
    return source === this.#element.contentWindow || this.#contains(source.parent);
  }

  #expel(reason: string): void {
    this.close();
    this.#events.expelled?.();
    this.#events.troubled(reason);
  }
}
