import { join } from "node:path";

import { MessageChannelMain, utilityProcess, type WebContents } from "electron";

import { PORT_CHANNEL } from "../preload/bridge";

/** Starts a process for one address, and sends the window its port. It ends with that port. */
export function startSocketProcess(contents: WebContents, address: string): void {
  const { port1, port2 } = new MessageChannelMain();
  const child = utilityProcess.fork(join(__dirname, "socket-process.cjs"), [address], {
    serviceName: "Sightline sockets",
  });
  child.postMessage(undefined, [port1]);
  contents.postMessage(PORT_CHANNEL, undefined, [port2]);
}
