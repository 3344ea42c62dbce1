// Holds the sockets of one live source, apart from both the window and main.
import { parseLiveAddress } from "../engine/live/address";
import { serveLinks } from "../engine/live/bridge";
import type { Port } from "../engine/rpc/rpc";
import { Ros1Link } from "../local/ros1/link";
import { relaySockets } from "../local/socket-relay";

/** For taking our registrations back from a ROS master. */
const FAREWELL_MS = 1000;
const { protocol, url } = parseLiveAddress(process.argv[2]!);

process.parentPort.once("message", ({ ports: [electronPort] }) => {
  const port: Port = {
    postMessage: (packet) => electronPort!.postMessage(packet),
    onmessage: null,
  };
  const close =
    protocol === "ros1"
      ? serveLinks(port, (listener) => new Ros1Link(url, listener))
      : relaySockets(port, url);
  electronPort!.on("message", ({ data }) =>
    port.onmessage?.({ data: data as unknown } as MessageEvent),
  );
  electronPort!.on("close", () => {
    close();
    setTimeout(() => process.exit(), FAREWELL_MS);
  });
  electronPort!.start();
});

// The ROS library leaves the failures of some sockets unhandled, and one peer must not end all.
process.on("unhandledRejection", console.error);
