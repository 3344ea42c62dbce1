// The page of an extension's frame. The extension's code shares this realm and can undo anything
// here, so this file only serves it: the window and the main process are what contain it.
import "./frame.css";

import { messageOf } from "../../../engine/problem";
import { connect } from "../../../engine/rpc/rpc";
import { APP_ORIGIN } from "../../../preload/bridge";
import { runPanel } from "../../panel-host/runtime/run-panel";
import { usesKey } from "../../ui/keys";
import type { FrameApi, FrameHost } from "../protocol";
import { converterApi } from "./converters";
import { loadBundle } from "./load-bundle";
import { Registry } from "./registry";

window.addEventListener("message", function onPort({ origin, source, ports: [port] }) {
  if (origin !== APP_ORIGIN || source !== parent || !port) return;
  window.removeEventListener("message", onPort);
  serve(port);
});

function serve(port: MessagePort): void {
  const registry = new Registry();
  const warn = (message: string) => host.reportProblem("warning", message);
  let activation: Promise<void> | undefined;
  let stopPanel: (() => void) | undefined;

  async function activate(main: string): Promise<void> {
    const run = await loadBundle(main, warn);
    await run(registry.context(host.registered, warn));
  }

  const api: FrameApi = {
    ...converterApi(registry, ({ severity, message }) => host.reportProblem(severity, message)),
    ping: () => undefined,
    setColorScheme: (scheme) => void (document.documentElement.dataset.colorMode = scheme),
    activate: (main) => (activation ??= activate(main)),
    async startPanel(name, setup, panelPort) {
      // What was registered before a failure still works.
      const failure = await activation?.then(() => undefined, messageOf);
      const initPanel = registry.panels.get(name);
      if (!initPanel) throw new Error(failure ?? `the extension has no panel named "${name}"`);
      stopPanel?.();
      stopPanel = runPanel(initPanel, document.body, setup, panelPort);
    },
  };
  const host: ReturnType<typeof connect<FrameHost>>["tell"] = connect<FrameHost>(port, api, {
    onError: (error) => host.reportProblem("error", messageOf(error)),
  }).tell;

  const baseURL = new URL("/", location.href).href;
  const getURL = (path: string) => new URL(path.replace(/^\/+/, ""), baseURL).href;
  Object.assign(window, {
    foxglove: { extension: { baseURL, getURL } },
    alert: (message: unknown) => host.alert(String(message)),
  });

  window.addEventListener("pagehide", () => stopPanel?.());
  window.addEventListener("pointerdown", () => host.focused(), { capture: true });
  window.addEventListener("error", ({ message }) => {
    if (!message.includes("ResizeObserver loop")) host.uncaughtError(message);
  });
  window.addEventListener("unhandledrejection", ({ reason }) => warn(messageOf(reason)));
  window.addEventListener("keydown", (event) => {
    // The extension's own listeners come after this one, and may still claim the key.
    setTimeout(() => {
      const { key, ctrlKey, metaKey, shiftKey, altKey } = event;
      if (!usesKey(event)) host.keyPressed({ key, ctrlKey, metaKey, shiftKey, altKey });
    });
  });
}
