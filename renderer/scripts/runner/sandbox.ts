import { SCRIPTS_HOST, extensionOrigin } from "../../../preload/bridge";
import { loadFrame } from "../../sandbox/frame-loading";

export interface SandboxedWorker {
  readonly port: MessagePort;
  terminate(): void;
}

let workerCode: Promise<string> | undefined;

/**
 * Starts the script runner in a worker of a hidden frame. The frame's origin is opaque and its
 * policy allows no request, and the worker inherits both. The frame runs no code of the script's,
 * so it can always end the worker.
 */
export async function startSandboxedWorker(): Promise<SandboxedWorker> {
  const frame = document.createElement("iframe");
  frame.sandbox.value = "allow-scripts";
  frame.style.display = "none";
  frame.src = `${extensionOrigin(SCRIPTS_HOST)}/`;
  const loaded = new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
  void loadFrame(frame, document.body);

  const code = await (workerCode ??= fetch("/script-runner.js").then((response) =>
    response.text(),
  ));
  await loaded;
  const { port1, port2 } = new MessageChannel();
  frame.contentWindow?.postMessage(code, "*", [port2]);
  // A frame's workers end with it.
  return { port: port1, terminate: () => frame.remove() };
}
