// Holds the sockets of one native ROS 1 connection, apart from both the window and main.
import { serveLinks } from "../engine/live/bridge";
import type { Port } from "../engine/rpc/rpc";
import { Ros1Link } from "../local/ros1/link";

/** For taking our registrations back from the master. */
const FAREWELL_MS = 1000;
const masterUrl = process.argv[2]!;

process.parentPort.once("message", ({ ports: [electronPort] }) => {
  const port: Port = {
    postMessage: (packet) => electronPort!.postMessage(packet),
    onmessage: null,
  };
  const close = serveLinks(port, (listener) => new Ros1Link(masterUrl, listener));
  electronPort!.on("message", ({ data }) =>
    port.onmessage?.({ data: data as unknown } as MessageEvent),
  );
  electronPort!.on("close", () => {
    close();
    setTimeout(() => process.exit(), FAREWELL_MS);
  });
  electronPort!.start();
});

// The library leaves the failures of some sockets unhandled, and one peer must not end all.
process.on("unhandledRejection", console.error);
