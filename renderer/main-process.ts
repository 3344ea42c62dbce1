import { connect, type Port } from "../engine/rpc/rpc";
import type { Bridge, MainApi, WindowApi } from "../preload/bridge";

const bridge = (window as unknown as { sightlineBridge: Bridge }).sightlineBridge;
const port: Port = { postMessage: (packet) => bridge.send(packet), onmessage: null };
bridge.listen((data) => port.onmessage?.({ data } as MessageEvent));

const served: Partial<WindowApi> = {};
export const main = connect<MainApi>(port, served).call;

/** Main sends nothing before this. */
export async function serveMain(api: WindowApi): Promise<void> {
  Object.assign(served, api);
  await main.ready();
}

export const pathOf = (file: File) => bridge.pathOf(file);
