import { join } from "node:path";

import { MessageChannelMain, utilityProcess, type WebContents } from "electron";

import { PORT_CHANNEL } from "../preload/bridge";

/** Starts a process for one ROS master, and sends the window its port. It ends with that port. */
export function startRos1(contents: WebContents, masterUrl: string): void {
  const { port1, port2 } = new MessageChannelMain();
  const child = utilityProcess.fork(join(__dirname, "ros1-process.cjs"), [masterUrl], {
    serviceName: "Sightline ROS 1",
  });
  child.postMessage(undefined, [port1]);
  contents.postMessage(PORT_CHANNEL, undefined, [port2]);
}
